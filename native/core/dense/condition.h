#pragma once

#include <functional>

#include "core/runtime/views.h"

namespace eigenstat::core {

/// Overwrites a column with a⁻¹ times it, or with a⁻ᵀ times it.
using InverseTimes = std::function<void(MatrixView column, bool transposed)>;

/// An estimate of 1 / (‖a‖₁ ‖a⁻¹‖₁) from a few solves; 0 where a is singular.
double reciprocalCondition(Index size, double oneNorm, const InverseTimes& solve);

/// Throws ERR_SINGULAR where `rcond` is 0 or below `least`.
void requireInvertible(double rcond, double least);

}  // namespace eigenstat::core
