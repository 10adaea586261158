// The choice of order follows Davis, "A column pre-ordering strategy for the unsymmetric-pattern multifrontal method"
// (2004).
#include "core/sparse/lu.h"

#include "core/sparse/elimination.h"
#include "core/sparse/ordering.h"
#include "core/sparse/rearrange.h"
#include "core/sparse/refinement.h"
#include "core/sparse/triangular.h"

namespace eigenstat::core::sparse {
namespace {

/// With `favoursDiagonal`, the diagonal is the pivot if it is at least this fraction of its column's largest entry.
constexpr double kDiagonalThreshold = 0.001;

/// Whether nearly every diagonal entry is stored, and reaches this share of its column's largest.
bool hasDiagonal(const Compressed& a, double share) {
  Index strong = 0;
  for (Index j = 0; j < a.cols; ++j) {
    double own = -1;
    double largest = 0;
    forEntries(a, j, [&](Index i, double value) {
      if (i == j) own = std::abs(value);
      if (std::abs(value) > largest) largest = std::abs(value);
    });
    strong += share == 0 ? own != -1 : own >= share * largest;
  }
  return 100 * strong >= 99 * a.cols;
}

/// In postorder, which brings the columns of a supernode together.
Indices orderForAnyPivots(const Compressed& a, const Context& context) {
  const Indices order = columnOrder(a, context);
  return EliminationTree(normalPattern(a, order), order).order;
}

/// Whether another way of scaling could make a great difference.
bool isScaledUnevenly(const Scaled& scaled) {
  const auto spread = [](const Indices& exponents) {
    const auto [least, most] = std::minmax_element(exponents.begin(), exponents.end());
    return *most - *least;
  };
  return spread(scaled.rowExponents) + spread(scaled.colExponents) > 12;
}

Inverse inverseOf(const LuFactors<Borrowed>& factors) {
  const Index size = factors.scaled.matrix.cols;
  const Triangles<Borrowed>& triangles = factors.triangles;
  const TriangularView lower{triangles.lower, Triangle::Lower, {}};
  const TriangularView upper{triangles.upper, Triangle::Upper, triangles.pivots};
  Indices cols = Permutation(factors.order, size).order;
  Indices rows = Permutation(triangles.rowOrder, size).order;
  for (Int& row : rows) row = cols[row];
  return [lower, upper, rows = std::move(rows), cols = std::move(cols)](VectorView x, bool transposed) {
    Vector y = filled<double>(x.size);
    for (Index k = 0; k < x.size; ++k) y[k] = x[(transposed ? cols : rows)[k]];
    if (transposed) {
      upper.solveTransposed(y);
      lower.solveTransposed(y);
    } else {
      lower.solve(y);
      upper.solve(y);
    }
    for (Index k = 0; k < x.size; ++k) x[(transposed ? rows : cols)[k]] = y[k];
  };
}

/// Factors `factors.scaled` in `factors.order`. Returns false if the result is singular or unstable.
bool attempt(LuFactors<Owned>& factors, double threshold, const Context& context) {
  const Compressed& a = factors.scaled.matrix;
  factors.triangles = {};
  auto triangles = eigenLu(permute(a, factors.order, factors.order, context), threshold, context.part(0, 0.9));
  if (!triangles) return false;
  factors.triangles = std::move(*triangles);
  if (judgeFactors(a, inverseOf(borrow(factors)), context.part(0.9, 1)) != Verdict::Sound) return false;
  factors.logAbsDeterminant = logAbsDeterminant(factors.scaled, factors.triangles.pivots);
  return true;
}

}  // namespace

LuAnalysis<Owned> analyseLu(SparseView a, const Context& context) {
  expectSquare(a);
  expect(a.cols > 0, "a matrix with a row and a column");
  const Compressed matrix = load(a);
  // Too few entries: the matrix is structurally singular, which factorLu will report.
  if (a.values.size < a.cols) return {};
  if (hasDiagonal(matrix, 0)) {
    const Compressed pattern = symmetricPattern(matrix);
    const bool isHalfSymmetric = 2 * (sizeOf(pattern.values) - a.values.size) <= a.values.size - a.cols;
    if (isHalfSymmetric) return {true, EliminationTree(pattern, symmetricOrder(pattern, context)).order};
  }
  return {false, orderForAnyPivots(matrix, context)};
}

LuFactors<Owned> factorLu(SparseView a, LuAnalysis<Borrowed> analysis, const Context& context) {
  expectSquare(a);
  expect(a.cols > 0, "a matrix with a row and a column");
  const Compressed matrix = loadFinite(a);
  requireEntriesEverywhere(matrix);
  LuFactors<Owned> factors{0, snapshot(analysis.order), {}, equilibrate(matrix, Scaling::RowsFirst)};
  if (analysis.favoursDiagonal) {
    const bool isStrong = hasDiagonal(factors.scaled.matrix, 10 * kDiagonalThreshold);
    if (isStrong && attempt(factors, kDiagonalThreshold, context)) return factors;
    factors.order = orderForAnyPivots(matrix, context.quiet());
  }
  if (attempt(factors, 1, context)) return factors;
  // Try other scalings, so that a matrix is not called singular merely because of the units of its rows or columns.
  if (!isScaledUnevenly(factors.scaled)) reportSingular();
  for (const Scaling scaling : {Scaling::ColumnsFirst, Scaling::Balanced}) {
    factors.scaled = equilibrate(matrix, scaling);
    if (attempt(factors, 1, context)) return factors;
  }
  reportSingular();
}

void solveLu(LuFactors<Borrowed> factors, ConstMatrixView b, MatrixView x, const Context& context) {
  expectSquare(factors.scaled.matrix);
  const Inverse inverse = inverseOf(factors);
  const ScaledSolve solve = [&](ConstVectorView right, VectorView solution) {
    if (!solveRefined(factors.scaled.matrix, inverse, right, solution)) reportSingular();
  };
  solveColumns(factors.scaled, b, x, 32 * static_cast<double>(factors.triangles.lower.values.size + b.rows), solve,
               context);
}

}  // namespace eigenstat::core::sparse
