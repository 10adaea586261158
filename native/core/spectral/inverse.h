#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

enum class InverseMethod { Lu, Cholesky, Eigen, Pseudo };

/// For Lu and Cholesky, `tol` is the least reciprocal condition number. The others drop the eigenvalues or singular
/// values that do not exceed `tol` times the largest.
void invert(ConstMatrixView a, InverseMethod method, double tol, MatrixView inverse, const Context& context);

}  // namespace eigenstat::core
