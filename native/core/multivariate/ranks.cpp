#include "core/multivariate/ranks.h"

#include "core/stats/sorting.h"

namespace eigenstat::core {
namespace {

void rankInPlace(VectorView cells, const Context& context) {
  const std::vector<Tagged> sorted = sortedRows(cells, context);
  forEachRun(sorted, [&](Index first, Index count) {
    for (Index k = first; k < first + count; ++k) cells[sorted[k].tag] = sharedRank(first, count);
  });
}

}  // namespace

void rankColumnsInPlace(MatrixView x, const Context& context) {
  constexpr double kPassesForSort = 16;
  context.sizedFor(kPassesForSort * passWork(x)).parallelFor(x.cols, [&](Index j) {
    rankInPlace(x.col(j), context.serial());
  });
}

void rerankInPlace(VectorView ranks, Index rows) {
  // The integer part of a rank identifies its group of ties. upTo[k] counts the ranks whose integer part is ≤ k.
  Indices upTo(rows + 1);
  for (const double rank : ranks) ++upTo[static_cast<Index>(rank)];
  for (Index k = 1; k <= rows; ++k) upTo[k] += upTo[k - 1];
  for (double& rank : ranks) {
    const auto k = static_cast<Index>(rank);
    rank = sharedRank(upTo[k - 1], upTo[k] - upTo[k - 1]);
  }
}

}  // namespace eigenstat::core
