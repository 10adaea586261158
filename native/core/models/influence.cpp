#include "core/models/influence.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/tall_qr.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {

void rowLengths(ConstMatrixView x, ConstMatrixView root, VectorView lengths, const Context& context) {
  constexpr Index kRowsPerTask = 768;
  expectSize(lengths, x.rows);
  context.parallelRanges(x.rows, kRowsPerTask, [&](Index first, Index count) {
    const Workspace rows(root.cols, count);
    multiply(root.transposed(), x.middleRows(first, count).transposed(), rows,
             x.rows > count ? context.serial() : context);
    for (Index i = 0; i < count; ++i) lengths[first + i] = norm(rows.col(i));
  });
}

void sandwich(ConstMatrixView x, ConstMatrixView root, ConstVectorView scores, MatrixView covariance,
              const Context& context) {
  expectSize(scores, x.rows);
  expect(!root.empty() && x.rows > 0, "a model with rows and coefficients");
  // The rows are turned by `root` before they are squared, since the turned ones are well conditioned.
  const RowSource scored{x.rows, root.cols, [&](Index first, MatrixView tile) {
                           multiply(x.middleRows(first, tile.rows), root, tile, context.serial());
                           for (Index j = 0; j < tile.cols; ++j)
                             multiplyEach(scores.segment(first, tile.rows), tile.col(j));
                         }};
  const Workspace meatRoot = tallTriangle(scored, context);
  const Workspace whole(root.rows, meatRoot.rows);
  multiply(root, meatRoot.transposed(), whole, context);
  multiplyByOwnTranspose(whole, covariance, context);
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
