// Recursive Cholesky factorisation, after Gustavson, "Recursion leads to automatic variable blocking for dense
// linear-algebra algorithms" (1997), within the panels of a blocked one.
#include "core/dense/cholesky.h"

#include <atomic>
#include <cmath>

#include "core/dense/condition.h"
#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/look_ahead.h"
#include "core/dense/product.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

constexpr Index kLeafSize = 32;

std::optional<Index> factorLeaf(MatrixView a) {
  if (!a.hasContiguousColumns()) {
    double cells[kLeafSize * kLeafSize];
    const MatrixView byColumns(cells, a.rows, a.rows);
    copyTile(a, byColumns);
    const auto failed = factorLeaf(byColumns);
    copyTile(byColumns, a);
    return failed;
  }
  for (Index j = 0; j < a.rows; ++j) {
    for (Index k = 0; k < j; ++k) addScaled(-a(j, k), a.col(k).from(j), a.col(j).from(j));
    if (!(a(j, j) > 0)) return j;
    a(j, j) = std::sqrt(a(j, j));
    divideBy(a(j, j), a.col(j).from(j + 1));
  }
  return std::nullopt;
}

void substitute(ConstMatrixView l, MatrixView b, const Context& context) {
  solveTriangular(l, Triangle::Lower, Diagonal::Stored, b, context.part(0, 0.5));
  solveTriangular(l.transposed(), Triangle::Upper, Diagonal::Stored, b, context.part(0.5, 1));
}

/// Copies one triangle of `a` to `to`, which may be `a` itself, sets the other to 0, and gives the norms. With `check`,
/// gives nothing unless `a` is exactly symmetric. All this takes one pass, since each pass costs a few percent.
/// The scaled norm is meaningless where the diagonal is not positive, but then there is no factor either.
std::optional<CholeskyFacts> takeTriangle(ConstMatrixView a, bool check, Triangle triangle, MatrixView to,
                                          const Context& context) {
  const Index n = a.rows;
  Vector scales(n);
  for (Index i = 0; i < n; ++i) scales[i] = 1 / std::sqrt(a(i, i));
  Vector sums(n);
  Vector scaledSums(n);
  std::atomic<bool> symmetric{true};
  context.quiet().sizedFor(passWork(a)).parallelRanges(n, kMirrorEdge, [&](Index first, Index count) {
    if (!symmetric) return;
    for (Index j = first; j < first + count; ++j) {
      sums[j] = sumAbs(a.col(j));
      scaledSums[j] = weightedSumAbs(a.col(j), scales) * scales[j];
      const Index top = triangle == Triangle::Lower ? j : 0;
      const Index end = triangle == Triangle::Lower ? n : j + 1;
      copyTile(a.block(top, j, end - top, 1), to.block(top, j, end - top, 1));
      fill(to.block(0, j, top, 1), 0);
      fill(to.block(end, j, n - end, 1), 0);
    }
    if (check && !equalsMirror(a, first, count)) symmetric = false;
  });
  if (!symmetric) return std::nullopt;
  return CholeskyFacts{maxAbs(sums), maxAbs(scaledSums)};
}

CholeskyFacts loadTriangle(ConstMatrixView a, std::optional<Triangle> given, Triangle wanted, MatrixView to,
                           const Context& context) {
  expectColumnMajor(to, a.rows, a.rows);
  expectShape(a, a.rows, a.rows);
  const ConstMatrixView byColumns = a.hasContiguousColumns() ? a : a.transposed();
  if (!given && byColumns.hasContiguousColumns()) {
    const auto facts = takeTriangle(byColumns, true, wanted, to, context);
    if (facts && !std::isnan(facts->oneNorm)) return *facts;
  }
  loadSymmetric(a, given, to, context);
  return *takeTriangle(to, false, wanted, to, context);
}

std::optional<Index> factorPanel(MatrixView panel, const Context& context);

std::optional<Index> factorByHalves(MatrixView a, const Context& context) {
  if (a.rows <= kLeafSize) return factorLeaf(a);
  const Index half = splitPoint(a.rows);
  if (const auto failed = factorPanel(a.leftCols(half), context)) return failed;
  const MatrixView below = a.block(half, 0, a.rows - half, half);
  updateByProduct(below, below.transposed(), a.corner(half, half), Update::Subtract, context, Triangle::Lower);
  if (const auto failed = factorByHalves(a.corner(half, half), context)) return half + *failed;
  return std::nullopt;
}

/// Factors a panel: a block of columns whose first row is on the diagonal.
std::optional<Index> factorPanel(MatrixView panel, const Context& context) {
  const MatrixView top = panel.topRows(panel.cols);
  if (const auto failed = factorByHalves(top, context.serial())) return failed;
  solveTriangular(top, Triangle::Lower, Diagonal::Stored, panel.corner(panel.cols, 0).transposed(), context);
  return std::nullopt;
}

}  // namespace

std::optional<Index> factorCholesky(MatrixView a, const Context& context) {
  if (a.rows <= kLeafSize) return factorLeaf(a);
  const auto fromDiagonal = [&](ColumnRange range) { return a.corner(range.first, range.first).leftCols(range.count); };
  std::optional<Index> failed;
  factorLookingAhead(
      a.rows, forFactorisation(a.rows, context),
      [&](ColumnRange panel, const Context& step) {
        if (const auto pivot = factorPanel(fromDiagonal(panel), step)) failed = panel.first + *pivot;
        return !failed;
      },
      [&](ColumnRange panel, ColumnRange columns, const Context& step) {
        const MatrixView l = a.corner(columns.first, panel.first).leftCols(panel.count);
        updateByProduct(l, l.topRows(columns.count).transposed(), fromDiagonal(columns), Update::Subtract, step,
                        Triangle::Lower);
      });
  return failed;
}

CholeskyFacts cholesky(ConstMatrixView a, std::optional<Triangle> triangle, Triangle wanted, MatrixView factor,
                       const Context& given) {
  const Context context = forFactorisation(a.rows, given);
  const CholeskyFacts facts = loadTriangle(a, triangle, wanted, factor, context);
  if (const auto failed = factorCholesky(wanted == Triangle::Lower ? factor : factor.transposed(), context)) {
    throw Error(kNotPositiveDefinite, "expected $a to be positive definite; got pivot ", factor(*failed, *failed),
                " at column ", *failed);
  }
  return facts;
}

double choleskyRcond(ConstMatrixView l, bool scaled, double oneNorm, const Context& context) {
  expectColumnMajor(l, l.rows, l.rows);
  // The norms of L's rows are the square roots of the diagonal of L Lᵀ.
  Vector lengths(l.rows, scaled ? 0 : 1);
  for (Index j = 0; scaled && j < l.cols; ++j) {
    for (Index i = j; i < l.rows; ++i) lengths[i] += l(i, j) * l(i, j);
  }
  for (double& length : lengths) length = std::sqrt(length);
  double minPivot = oneNorm;
  for (Index i = 0; i < l.rows; ++i) minPivot = std::min(minPivot, (l(i, i) / lengths[i]) * (l(i, i) / lengths[i]));
  const auto solve = [&](MatrixView columns, bool = false) {
    for (Index j = 0; j < columns.cols; ++j) multiplyEach(lengths, columns.col(j));
    substitute(l, columns, context.quiet());
    for (Index j = 0; j < columns.cols; ++j) multiplyEach(lengths, columns.col(j));
  };
  if (scaled) {
    const Workspace probes(l.rows, kProbes);
    fillProbes(oneNorm, probes);
    solve(probes);
    if (const double bound = probedRcondBound(oneNorm, probes); bound > 2 * kEpsilon) return bound;
  }
  return reciprocalCondition(l.rows, oneNorm, minPivot, solve);
}

void choleskySolve(ConstMatrixView l, double scaledRcond, MatrixView b, const Context& context) {
  requireInvertible(scaledRcond, kEpsilon);
  substitute(l, b, context);
  requireNoOverflow(b, context);
}

void choleskyInverse(ConstMatrixView l, double scaledRcond, MatrixView inverse, const Context& context) {
  requireInvertible(scaledRcond, kEpsilon);
  const Workspace root(l.rows, l.rows);
  invertLower(l, Diagonal::Stored, identityOrder(l.rows), root, context.part(0, 0.5));
  expectShape(inverse, l.rows, l.rows);
  // The root is triangular, so the sums for a strip of the result's rows can start at that strip.
  constexpr Index kStrip = 8 * kTileGrain;
  for (Index first = 0; first < l.rows; first += kStrip) {
    const Index end = std::min(first + kStrip, l.rows);
    const ConstMatrixView below = root.corner(first, 0).leftCols(end);
    multiply(below.corner(0, first).transposed(), below, inverse.block(first, 0, end - first, end),
             context.part(0.5, 1).cubicPart(first, end, l.rows));
  }
  mirrorLower(inverse, context);
  requireNoOverflow(inverse, context);
}

}  // namespace eigenstat::core
