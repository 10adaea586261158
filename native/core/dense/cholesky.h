#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Overwrites the lower triangle of `a` with L, where a = L Lᵀ. Gives the first pivot that is not positive, if any,
/// whose value is then on the diagonal.
std::optional<Index> factorCholesky(MatrixView a, const Context& context);

struct CholeskyFacts {
  double oneNorm;
  /// The first pivot that is positive by rounding alone, or −1. The matrix is then singular, though it has a factor.
  Index lostPivot;
};

/// Writes `wanted` of L and Lᵀ to `factor`. Throws ERR_NOT_POSITIVE_DEFINITE.
CholeskyFacts cholesky(ConstMatrixView a, std::optional<Triangle> triangle, Triangle wanted, MatrixView factor,
                       const Context& context);

/// Overwrites b with (L Lᵀ)⁻¹ b. Throws ERR_SINGULAR where a pivot was lost.
void choleskySolve(ConstMatrixView l, Index lostPivot, MatrixView b, const Context& context);
void choleskyInverse(ConstMatrixView l, Index lostPivot, MatrixView inverse, const Context& context);
double choleskyRcond(ConstMatrixView l, double oneNorm, const Context& context);

/// The share of its starting size below which a pivot of a symmetric factorisation is rounding error.
double pivotNoise(Index size);

}  // namespace eigenstat::core
