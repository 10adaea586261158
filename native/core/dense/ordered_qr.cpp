#include <numeric>

#include "core/dense/copy.h"
#include "core/dense/qr.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// Orders the columns from `rank` on as R does: the unexamined ones, then the dropped ones, each in original order.
void arrangeRest(MatrixView a, IndexView order, Index rank, Index reached, const Context& context) {
  if (rank == reached) return;
  Vector key(a.cols - rank);
  for (Index j = rank; j < a.cols; ++j) key[j - rank] = static_cast<double>(order[j] + (j < reached ? a.cols : 0));
  const Indices sorted = ascendingOrder(key);
  const Indices before(order.begin() + rank, order.end());
  for (Index k = 0; k < a.cols - rank; ++k) order[rank + k] = before[sorted[k]];
  gatherColumns(copyOf(a.corner(0, rank), context), sorted, a.corner(0, rank), context);
}

/// R reflects a column even where it has nothing below the diagonal, which negates that row; but not in the last row.
void useSignsOfR(MatrixView a, VectorView taus) {
  for (Index i = 0; i < std::min(taus.size, a.rows - 1); ++i) {
    if (taus[i] != 0 || a(i, i) == 0) continue;
    taus[i] = 2;
    for (Index j = i; j < a.cols; ++j) a(i, j) = 0 - a(i, j);
  }
}

}  // namespace

Index factorOrderedQr(MatrixView a, VectorView taus, IndexView order, double tol, const Context& context,
                      std::optional<ConstVectorView> firstLengths) {
  std::iota(order.begin(), order.end(), 0);
  Vector lengths(a.cols);
  forEachColumn(a, context, [&](Index j) { lengths[j] = firstLengths ? (*firstLengths)[j] : norm(a.col(j)); });

  // Columns [0, rank) are factored, [rank, reached) are dropped, and the others have not been looked at.
  Index rank = 0;
  Index reached = 0;
  Vector trial(a.rows);
  while (rank < taus.size && reached < a.cols) {
    const Index first = rank;
    const auto panel = [&] { return Reflectors{a.corner(first, first), taus.segment(first, rank - first)}; };
    for (; rank < std::min(first + kReflectorBlock, taus.size) && reached < a.cols; ++reached) {
      // Test the column on a copy, so that if it is dropped it still gets the panel's update with all the others.
      std::copy_n(a.at(0, reached), a.rows, trial.begin());
      panel().applyTransposed(asColumn(VectorView(trial).from(first)), context.quiet());
      const double left = norm(VectorView(trial).from(rank));
      if (left == 0 || left < tol * lengths[reached]) continue;
      copyTile(a.middleCols(rank, 1), a.middleCols(reached, 1));
      std::copy(trial.begin(), trial.end(), a.at(0, rank));
      std::swap(order[rank], order[reached]);
      taus[rank] = makeReflector(a(rank, rank), a.col(rank).from(rank + 1));
      ++rank;
    }
    panel().applyTransposed(a.corner(first, rank), context.cubicPart(first, rank, taus.size));
  }
  arrangeRest(a, order, rank, reached, context);
  factorQr(a.corner(rank, rank), taus.from(rank), context.cubicPart(rank, taus.size, taus.size));
  useSignsOfR(a, taus);
  return rank;
}

}  // namespace eigenstat::core
