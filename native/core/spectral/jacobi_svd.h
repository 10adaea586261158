#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Eigen's two-sided Jacobi SVD of a square matrix, descending. u and v are empty where no vectors are wanted.
void jacobiSvd(ConstMatrixView a, VectorView values, MatrixView u, MatrixView v, const Context& context);

}  // namespace eigenstat::core
