#include "core/stats/independent_columns.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/qr.h"
#include "core/dense/tall_qr.h"
#include "core/dense/vectors.h"

// The R factor of x has the same column norms and angles as x, so the columns are chosen from R.
namespace eigenstat::core {
namespace {

Indices requiredFirst(ConstIndexView required, Index cols) {
  expectIndices(required, cols);
  Indices order(required.begin(), required.end());
  std::vector<bool> taken(cols);
  for (const Index j : required) {
    if (taken[j]) throw Error(kValue, "expected keep to name each column once; got ", j, " twice");
    taken[j] = true;
  }
  for (std::int32_t j = 0; j < cols; ++j) {
    if (!taken[j]) order.push_back(j);
  }
  return order;
}

Indices chooseInOrder(MatrixView r, VectorView taus, double tol, const Context& context) {
  Indices order(r.cols);
  order.resize(factorOrderedQr(r, taus, order, tol, context));
  return order;
}

/// The columns from `first` on that pivoted QR keeps, after projecting out the earlier, already factored columns.
Indices chooseByNorm(MatrixView r, Index first, ConstVectorView firstTaus, double tol, const Context& context) {
  double longest = 0;
  for (Index j = first; j < r.cols; ++j) longest = std::max(longest, norm(r.col(j)));
  Reflectors{r, firstTaus}.applyTransposed(r.corner(0, first), context.quiet());
  const MatrixView rest = r.corner(first, first);
  Vector taus(std::min(rest.rows, rest.cols));
  Indices order(rest.cols);
  factorPivotedQr(rest, taus, order, PivotTies::FirstInPlace, context);
  order.resize(countPivotsAbove(rest, tol * longest));
  for (std::int32_t& j : order) j += static_cast<std::int32_t>(first);
  return order;
}

/// Throws unless every required column was chosen. They were moved to the front, so they are the first positions.
void requireKept(ConstIndexView required, const Indices& chosen, const char* cause) {
  std::vector<bool> found(required.size);
  for (const Index position : chosen) {
    if (position < required.size) found[position] = true;
  }
  for (Index k = 0; k < required.size; ++k) {
    if (!found[k]) throw Error(kValue, "expected to keep column ", required[k], ", but ", cause);
  }
}

Indices choose(MatrixView r, double tol, Pivoting pivoting, ConstIndexView required, KeepStrategy strategy,
               const Context& context) {
  constexpr const char* kDependent = "it is zero or depends on other columns in keep";
  if (pivoting == Pivoting::Norm && strategy == KeepStrategy::Reorder) {
    const Indices chosen = chooseByNorm(r, 0, {}, tol, context);
    requireKept(required, chosen, "pivoting dropped it; the strategy 'project' keeps any independent columns");
    return chosen;
  }
  const MatrixView inOrder = pivoting == Pivoting::Order ? r : r.leftCols(required.size);
  Vector taus(std::min(inOrder.rows, inOrder.cols));
  Indices chosen = chooseInOrder(inOrder, taus, tol, pivoting == Pivoting::Order ? context : context.quiet());
  requireKept(required, chosen, kDependent);
  if (pivoting == Pivoting::Order) return chosen;
  const Indices others = chooseByNorm(r, required.size, taus, tol, context);
  chosen.insert(chosen.end(), others.begin(), others.end());
  return chosen;
}

}  // namespace

Index independentColumns(ConstMatrixView x, double tol, Pivoting pivoting, ConstIndexView required,
                         KeepStrategy strategy, IndexView kept, const Context& context) {
  expect(!x.empty(), "a matrix that is not empty");
  expectSize(kept, x.cols);
  const Indices columns = requiredFirst(required, x.cols);
  const RowSource rows{x.rows, x.cols,
                       [x](Index first, MatrixView tile) { copyTile(x.middleRows(first, tile.rows), tile); }, x};
  const double share = static_cast<double>(x.rows) / static_cast<double>(x.rows + x.cols);
  const Workspace triangle = tallTriangle(rows, context.part(0, share));
  if (std::isnan(maxAbs(triangle, context))) {
    reportNotFinite(x, "$a");
    reportOverflow();
  }
  const Workspace r(triangle.rows, triangle.cols);
  gatherColumns(triangle, columns, r, context);

  Index count = 0;
  for (const Index position : choose(r, tol, pivoting, required, strategy, context.part(share, 1)))
    kept[count++] = columns[position];
  return count;
}

}  // namespace eigenstat::core
