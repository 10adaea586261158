#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Saves most sweeps of one-sided Jacobi, by making each group of columns of similar length nearly orthogonal.
/// `lower` comes in as a lower triangle whose columns roughly descend in length. It and `basis`, which may be empty,
/// are multiplied from the right by one orthogonal matrix.
void startJacobi(MatrixView lower, MatrixView basis, const Context& context);

}  // namespace eigenstat::core
