// Recursive Cholesky factorisation, after Gustavson, "Recursion leads to automatic variable blocking for dense
// linear-algebra algorithms" (1997).
#include "core/dense/cholesky.h"

#include <cmath>

#include "core/dense/condition.h"
#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/product.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

constexpr Index kLeafSize = 32;

std::optional<Index> factorLeaf(MatrixView a) {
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

/// Meaningless where the diagonal is not positive, but then there is no factor either.
double scaledOneNorm(ConstMatrixView a, const Context& context) {
  Vector scales(a.rows);
  for (Index i = 0; i < a.rows; ++i) scales[i] = 1 / std::sqrt(a(i, i));
  Vector sums(a.cols);
  forEachColumn(a, context, [&](Index j) { sums[j] = weightedSumAbs(a.col(j), scales) * scales[j]; });
  return maxAbs(sums);
}

}  // namespace

std::optional<Index> factorCholesky(MatrixView a, const Context& context) {
  if (a.rows <= kLeafSize) return factorLeaf(a);
  const Index half = splitPoint(a.rows);
  const MatrixView top = a.block(0, 0, half, half);
  const MatrixView below = a.block(half, 0, a.rows - half, half);
  if (const auto failed = factorCholesky(top, context.part(0, 0.125))) return failed;
  solveTriangular(top, Triangle::Lower, Diagonal::Stored, below.transposed(), context.part(0.125, 0.5));
  updateByProduct(below, below.transposed(), a.corner(half, half), Update::Subtract, context.part(0.5, 0.875),
                  Triangle::Lower);
  if (const auto failed = factorCholesky(a.corner(half, half), context.part(0.875, 1))) return half + *failed;
  return std::nullopt;
}

CholeskyFacts cholesky(ConstMatrixView a, std::optional<Triangle> triangle, Triangle wanted, MatrixView factor,
                       const Context& given) {
  const Context context = forFactorisation(a.rows, given);
  loadSymmetric(a, triangle, factor, context);
  const CholeskyFacts facts{oneNorm(factor, context), scaledOneNorm(factor, context)};
  if (const auto failed = factorCholesky(factor, context)) {
    throw Error(kNotPositiveDefinite, "expected $a to be positive definite; got pivot ", factor(*failed, *failed),
                " at column ", *failed);
  }
  if (wanted == Triangle::Upper) mirrorLower(factor, context);
  keepTriangle(factor, wanted, context);
  return facts;
}

double choleskyRcond(ConstMatrixView l, bool scaled, double oneNorm, const Context& context) {
  expectColumnMajor(l, l.rows, l.rows);
  // The lengths of L's rows are the roots of the matrix's diagonal.
  Vector lengths(l.rows, scaled ? 0 : 1);
  for (Index j = 0; scaled && j < l.cols; ++j) {
    for (Index i = j; i < l.rows; ++i) lengths[i] += l(i, j) * l(i, j);
  }
  for (double& length : lengths) length = std::sqrt(length);
  double leastPivot = oneNorm;
  for (Index i = 0; i < l.rows; ++i) leastPivot = std::min(leastPivot, (l(i, i) / lengths[i]) * (l(i, i) / lengths[i]));
  return reciprocalCondition(l.rows, oneNorm, leastPivot, [&](MatrixView column, bool) {
    multiplyEach(lengths, column.col(0));
    substitute(l, column, context.quiet());
    multiplyEach(lengths, column.col(0));
  });
}

void choleskySolve(ConstMatrixView l, double scaledRcond, MatrixView b, const Context& context) {
  requireInvertible(scaledRcond, kEpsilon);
  substitute(l, b, context);
  requireNoOverflow(b, context);
}

void choleskyInverse(ConstMatrixView l, double scaledRcond, MatrixView inverse, const Context& context) {
  requireInvertible(scaledRcond, kEpsilon);
  const Workspace root(l.rows, l.rows);
  setIdentity(root);
  solveTriangular(l, Triangle::Lower, Diagonal::Stored, root, context.part(0, 0.5));
  multiplyByOwnTranspose(root.transposed(), inverse, context.part(0.5, 1));
  requireNoOverflow(inverse, context);
}

}  // namespace eigenstat::core
