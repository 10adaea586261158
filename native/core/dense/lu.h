#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

struct Determinant {
  double value;
  double logModulus;
  /// 1 where the determinant is 0, as in R.
  double sign;
};

struct LuFacts {
  double determinant;
  double rcond;
};

/// Factors P a = L U with partial pivoting, a singular matrix too. Row k of P a is row order[k] of a.
LuFacts lu(ConstMatrixView a, MatrixView factors, IndexView order, const Context& context);

/// Overwrites b with a⁻¹ b. Throws ERR_SINGULAR where `rcond` is below `minRcond`.
void luSolve(ConstMatrixView factors, ConstIndexView order, double rcond, double minRcond, MatrixView b,
             const Context& context);

/// Writes a⁻¹, or throws as luSolve does.
void luInverse(ConstMatrixView factors, ConstIndexView order, double rcond, double minRcond, MatrixView inverse,
               const Context& context);

/// As luSolve, but for the output of factorLu on a matrix with this 1-norm. It may change `factors`.
void solveFactored(MatrixView factors, const Indices& swaps, double oneNorm, double minRcond, MatrixView b,
                   const Context& context);

/// x = a⁻¹ b, where `b` may be `x` itself.
void solve(ConstMatrixView a, ConstMatrixView b, double minRcond, MatrixView x, const Context& context);

void invertByLu(ConstMatrixView a, double minRcond, MatrixView inverse, const Context& context);

Determinant determinant(ConstMatrixView a, const Context& context);

}  // namespace eigenstat::core
