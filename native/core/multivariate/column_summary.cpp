#include "core/multivariate/column_summary.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/stats/column_chunks.h"

namespace eigenstat::core {
namespace {

/// The slow way, for a column whose squares overflow or vanish, or that holds an infinity.
ColumnSummary summariseExtreme(ConstMatrixView column, const Context& context) {
  ColumnSummary summary;
  double largest = 0;
  for (Index i = 0; i < column.rows; ++i) {
    const double magnitude = std::abs(column(i, 0));
    summary.hasMissing |= std::isnan(magnitude);
    if (magnitude > largest) largest = magnitude;
  }
  summary.hasInfinite = std::isinf(largest);
  if (summary.hasInfinite) return summary;
  summary.factor = normalisingFactor(largest);
  Vector scaled;
  ColumnChunks().read(column, [&](Index, ConstVectorView cells) {
    context.checkpoint();
    scaled.assign(cells.begin(), cells.end());
    multiplyBy(summary.factor, scaled);
    summary.moments.merge(Moments::of(scaled));
  });
  return summary;
}

bool isInRange(const Moments& moments) {
  const double centre = std::abs(moments.centre);
  return centre < 1e130 && (isSafeSumOfSquares(moments.squares) || (moments.squares == 0 && centre > 1e-100));
}

}  // namespace

std::vector<ColumnSummary> summariseColumns(ConstMatrixView x, const Context& context) {
  std::vector<ColumnSummary> summaries(x.cols);
  const Index width = x.hasContiguousColumns() && x.rows > ColumnChunks::kRows ? 1 : ColumnChunks::kCols;
  const Context step = context.serial();
  context.sizedFor(passWork(x)).parallelRanges(x.cols, width, [&](Index first, Index count) {
    ColumnChunks().read(x.middleCols(first, count), [&](Index j, ConstVectorView cells) {
      step.checkpoint();
      summaries[first + j].moments.merge(Moments::of(cells));
    });
    for (Index j = first; j < first + count; ++j) {
      summaries[j].hasMissing = summaries[j].moments.count < static_cast<double>(x.rows);
      if (!isInRange(summaries[j].moments)) summaries[j] = summariseExtreme(x.middleCols(j, 1), step);
    }
  });
  return summaries;
}

}  // namespace eigenstat::core
