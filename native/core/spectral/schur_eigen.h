#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Eigen's EigenSolver: overwrites `a` with its eigenvectors, in no order and of any length. A conjugate pair takes two
/// neighbouring places, the positive imaginary part first; its columns are that one's real and imaginary parts.
void schurEigen(MatrixView a, VectorView real, VectorView imaginary, const Context& context);

}  // namespace eigenstat::core
