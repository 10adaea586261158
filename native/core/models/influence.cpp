#include "core/models/influence.h"

#include <cmath>

#include "core/models/transformed_rows.h"
#include "core/runtime/platform/old_symbols.h"

namespace eigenstat::core {

void rowLengths(DesignArrays arrays, ConstMatrixView root, ConstVectorView diagonal, VectorView lengths,
                const Context& context) {
  const Design design(arrays);
  expectSize(lengths, design.rows);
  const TransformedRows rows(design, root, diagonal, context);
  context.parallelRanges(design.rows, TransformedRows::kTileRows, [&](Index first, Index count) {
    const Workspace turned(root.cols, count);
    const std::vector<TransformedRows::Own> owns =
        rows.read(first, turned, design.rows > count ? context.serial() : context);
    for (Index i = 0; i < count; ++i) {
      const double length = norm(turned.col(i));
      lengths[first + i] = owns[i].value == 0 ? length : std::hypot(length, owns[i].value);
    }
  });
}

void fiveQuantiles(VectorView values, VectorView quantiles) {
  expectSize(quantiles, 5);
  expect(!std::isnan(maxAbs(values)) && values.size > 0, "finite values");
  Index settled = 0;
  for (Index k = 0; k < 5; ++k) {
    const Index below = (values.size - 1) * k / 4;
    const double share = static_cast<double>((values.size - 1) * k % 4) / 4;
    std::nth_element(values.begin() + settled, values.begin() + below, values.end());
    settled = below;
    const double above = share > 0 ? *std::min_element(values.begin() + below + 1, values.end()) : values[below];
    quantiles[k] = above == values[below] ? above : (1 - share) * values[below] + share * above;
  }
}

}  // namespace eigenstat::core
