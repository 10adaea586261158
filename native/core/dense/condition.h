#pragma once

#include <functional>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Overwrites a column with a⁻¹ times it, or with a⁻ᵀ times it.
using InverseTimes = std::function<void(MatrixView column, bool transposed)>;

/// Estimates 1 / (‖a‖₁ ‖a⁻¹‖₁) from a few solves; 0 if a is singular. The estimator can miss a structured null vector,
/// so it also uses `minPivot`, any known value with ‖a⁻¹‖₁ ≥ 1 / minPivot.
double reciprocalCondition(Index size, double oneNorm, double minPivot, const InverseTimes& solve);

inline constexpr Index kProbes = 4;

/// Fills kProbes columns, without gaps, with random right-hand sides for a matrix that has this norm.
void fillProbes(double oneNorm, MatrixView probes);

/// A lower bound on 1 / (‖a‖₁ ‖a⁻¹‖₁), or 0, from a⁻¹ times those probes. It is usually thousands of times too low. The
/// probability that it is not a bound is under 1e-15.
double probedRcondBound(double oneNorm, ConstMatrixView solved);

/// reciprocalCondition for the upper triangle of r, with its columns scaled to one length so that their units do not
/// count.
double scaledTriangleRcond(ConstMatrixView r, const Context& context);

/// Throws ERR_SINGULAR where `rcond` is 0 or below `least`.
void requireInvertible(double rcond, double least);

}  // namespace eigenstat::core
