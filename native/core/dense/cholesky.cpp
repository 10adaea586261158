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

void requireNoLostPivot(Index lostPivot) {
  if (lostPivot < 0) return;
  throw Error(kSingular, "expected $a to be invertible; it is singular, as column ", lostPivot,
              " depends on earlier ones");
}

}  // namespace

double pivotNoise(Index size) { return static_cast<double>(std::max<Index>(size, 8)) * kEpsilon; }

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
                       const Context& context) {
  const Index n = a.rows;
  loadSymmetric(a, triangle, factor, context);
  CholeskyFacts facts{oneNorm(factor, context), -1};
  Vector diagonal(n);
  for (Index i = 0; i < n; ++i) diagonal[i] = factor(i, i);
  if (const auto failed = factorCholesky(factor, context)) {
    throw Error(kNotPositiveDefinite, "expected $a to be positive definite; got pivot ", factor(*failed, *failed),
                " at column ", *failed);
  }
  for (Index i = n - 1; i >= 0; --i) {
    if (factor(i, i) * factor(i, i) <= pivotNoise(n) * diagonal[i]) facts.lostPivot = i;
  }
  if (wanted == Triangle::Upper) mirrorLower(factor, context);
  keepTriangle(factor, wanted, context);
  return facts;
}

void choleskySolve(ConstMatrixView l, Index lostPivot, MatrixView b, const Context& context) {
  requireNoLostPivot(lostPivot);
  solveTriangular(l, Triangle::Lower, Diagonal::Stored, b, context.part(0, 0.5));
  solveTriangular(l.transposed(), Triangle::Upper, Diagonal::Stored, b, context.part(0.5, 1));
}

void choleskyInverse(ConstMatrixView l, Index lostPivot, MatrixView inverse, const Context& context) {
  requireNoLostPivot(lostPivot);
  const Workspace root(l.rows, l.rows);
  setIdentity(root);
  solveTriangular(l, Triangle::Lower, Diagonal::Stored, root, context.part(0, 0.5));
  multiplyByOwnTranspose(root.transposed(), inverse, context.part(0.5, 1));
}

double choleskyRcond(ConstMatrixView l, double oneNorm, const Context& context) {
  return reciprocalCondition(l.rows, oneNorm,
                             [&](MatrixView column, bool) { choleskySolve(l, -1, column, context.quiet()); });
}

}  // namespace eigenstat::core
