#include "core/dense/lu.h"

#include <cmath>

#include "core/dense/condition.h"
#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/lu_factor.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// The exponent is kept apart, so that only a determinant that is itself out of range overflows.
Determinant determinantOf(ConstMatrixView factors, const Indices& swaps) {
  double fraction = 1;
  Index exponent = 0;
  for (Index i = 0; i < factors.rows; ++i) {
    int ofPivot;
    int ofProduct;
    fraction = std::frexp(fraction * std::frexp(swaps[i] == i ? factors(i, i) : -factors(i, i), &ofPivot), &ofProduct);
    exponent += ofPivot + ofProduct;
  }
  if (fraction == 0) return {0, -std::numeric_limits<double>::infinity(), 1};
  const double value = std::scalbln(fraction, exponent);
  const double logModulus = std::isnormal(value) ? std::log(std::abs(value))
                                                 : std::log(std::abs(fraction)) + static_cast<double>(exponent) * M_LN2;
  return {value, logModulus, std::copysign(1.0, fraction)};
}

void substitute(ConstMatrixView factors, MatrixView b, const Context& context) {
  solveTriangular(factors, Triangle::Lower, Diagonal::Unit, b, context.part(0, 0.5));
  solveTriangular(factors, Triangle::Upper, Diagonal::Stored, b, context.part(0.5, 1));
}

/// Permuting rows changes neither norm, so L U stands in for the matrix.
double rcondOf(ConstMatrixView factors, double norm, const Context& context) {
  // U⁻¹ = a⁻¹ L, and no column of L sums to more than its length.
  double minPivot = norm;
  for (Index i = 0; i < factors.rows; ++i) {
    minPivot = std::min(minPivot, std::abs(factors(i, i)) * static_cast<double>(factors.rows - i));
  }
  return reciprocalCondition(factors.rows, norm, minPivot, [&](MatrixView column, bool transposed) {
    if (!transposed) return substitute(factors, column, context);
    solveTriangular(factors.transposed(), Triangle::Lower, Diagonal::Stored, column, context);
    solveTriangular(factors.transposed(), Triangle::Upper, Diagonal::Unit, column, context);
  });
}

constexpr Index kMaxQuickRows = 32;

/// A lower bound on rcond from the comparison matrices of L and U (one substitution with absolute values). It is too
/// loose to be useful except for small matrices.
double quickRcondBound(ConstMatrixView factors, double norm) {
  const Index n = factors.rows;
  double sums[kMaxQuickRows];
  for (Index j = 0; j < n; ++j) {
    double sum = norm;
    for (Index i = 0; i < j; ++i) sum += std::abs(factors(i, j)) * sums[i];
    sums[j] = sum / std::abs(factors(j, j));
  }
  double total = 0;
  for (Index j = n - 1; j >= 0; --j) {
    for (Index i = j + 1; i < n; ++i) sums[j] += std::abs(factors(i, j)) * sums[i];
    total += sums[j];
  }
  return std::isnormal(norm) && std::isfinite(total) ? 1 / total : 0;
}

/// Overwrites b with a⁻¹ b, given factorLu's output, and returns a lower bound on rcond from the same pass.
double solveAndBound(ConstMatrixView factors, ConstIndexView swaps, double norm, MatrixView b, const Context& context) {
  expectShape(b, factors.rows, b.cols);
  const bool small = factors.rows <= kMaxQuickRows;
  const Index probeCount = small ? 0 : kProbes;
  const Workspace sides(b.rows, probeCount + b.cols);
  const MatrixView probes = sides.leftCols(probeCount);
  if (!small) fillProbes(norm, probes);
  copy(b, sides.corner(0, probeCount), context);
  forwardSubstitute(factors, swaps, sides, context.part(0, 0.5));
  solveTriangular(factors, Triangle::Upper, Diagonal::Stored, sides, context.part(0.5, 1));
  copy(sides.corner(0, probeCount), b, context);
  return small ? quickRcondBound(factors, norm) : probedRcondBound(norm, probes);
}

Indices orderOf(const Indices& swaps) {
  Indices order = identityOrder(static_cast<Index>(swaps.size()));
  for (std::size_t k = 0; k < swaps.size(); ++k) std::swap(order[k], order[swaps[k]]);
  return order;
}

}  // namespace

LuFacts lu(ConstMatrixView a, MatrixView factors, IndexView order, const Context& given) {
  const Context context = forFactorisation(a.rows, given);
  expectShape(factors, a.rows, a.rows);
  expectSize(order, a.rows);
  const double norm = loadWithOneNorm(a, factors, context);
  const Indices swaps = factorLu(factors, kRealLayout, context);
  finishExchanges(factors, swaps, context);
  std::copy_n(orderOf(swaps).data(), order.size, order.data);
  return {determinantOf(factors, swaps).value, rcondOf(factors, norm, context.quiet())};
}

void luSolve(ConstMatrixView factors, ConstIndexView order, double rcond, double minRcond, MatrixView b,
             const Context& context) {
  requireInvertible(rcond, minRcond);
  gatherRows(copyOf(b, context), order, b, context);
  substitute(factors, b, context);
  requireNoOverflow(b, context);
}

void luInverse(ConstMatrixView factors, ConstIndexView order, double rcond, double minRcond, MatrixView inverse,
               const Context& context) {
  requireInvertible(rcond, minRcond);
  invertLower(factors, Diagonal::Unit, order, inverse, context.part(0, 0.25));
  solveTriangular(factors, Triangle::Upper, Diagonal::Stored, inverse, context.part(0.25, 1));
  requireNoOverflow(inverse, context);
}

void solveFactored(MatrixView factors, const Indices& swaps, double oneNorm, double minRcond, MatrixView b,
                   const Context& context) {
  if (!(solveAndBound(factors, swaps, oneNorm, b, context) > 2 * minRcond)) {
    const Context estimating = forFactorisation(factors.rows, context.quiet());
    finishExchanges(factors, swaps, estimating);
    requireInvertible(rcondOf(factors, oneNorm, estimating), minRcond);
  }
  requireNoOverflow(b, context);
}

void solve(ConstMatrixView a, ConstMatrixView b, double minRcond, MatrixView x, const Context& context) {
  loadRightHandSide(b, x, context);
  const Workspace factors(a.rows, a.rows);
  const double share = static_cast<double>(a.rows) / static_cast<double>(a.rows + 3 * b.cols + 1);
  const Context factoring = forFactorisation(a.rows, context.part(0, share));
  const double norm = loadWithOneNorm(a, factors, factoring);
  solveFactored(factors, factorLu(factors, kRealLayout, factoring), norm, minRcond, x, context.part(share, 1));
}

void invertByLu(ConstMatrixView a, double minRcond, MatrixView inverse, const Context& context) {
  const Workspace factors(a.rows, a.rows);
  const Context factoring = forFactorisation(a.rows, context.part(0, 0.35));
  const double norm = loadWithOneNorm(a, factors, factoring);
  const Indices swaps = factorLu(factors, kRealLayout, factoring);
  const double bound = solveAndBound(factors, swaps, norm, factors.leftCols(0), factoring.quiet());
  finishExchanges(factors, swaps, factoring);
  const double rcond = bound > 2 * minRcond ? bound : rcondOf(factors, norm, factoring.quiet());
  luInverse(factors, orderOf(swaps), rcond, minRcond, inverse, context.part(0.35, 1));
}

Determinant determinant(ConstMatrixView a, const Context& given) {
  const Context context = forFactorisation(a.rows, given);
  const Workspace factors(a.rows, a.rows);
  loadFinite(a, "$a", factors, context);
  return determinantOf(factors, factorLu(factors, kRealLayout, context));
}

}  // namespace eigenstat::core
