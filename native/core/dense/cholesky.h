#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Overwrites the lower triangle of `a`, in any layout, with L, where a = L Lᵀ. Gives the first pivot that is not
/// positive, if any, whose value is then on the diagonal.
std::optional<Index> factorCholesky(MatrixView a, const Context& context);

/// The 1-norms of a matrix, as given and as scaled to a unit diagonal.
struct CholeskyFacts {
  double oneNorm;
  double scaledOneNorm;
};

/// Writes `wanted` of L and Lᵀ to `factor`. Throws ERR_NOT_POSITIVE_DEFINITE.
CholeskyFacts cholesky(ConstMatrixView a, std::optional<Triangle> triangle, Triangle wanted, MatrixView factor,
                       const Context& context);

/// The reciprocal condition number of L Lᵀ, or with `scaled` of that matrix scaled to a unit diagonal; `oneNorm` must
/// match. The scaled value is only compared with epsilon, so a cheap lower bound is returned if that exceeds 2ε.
double choleskyRcond(ConstMatrixView l, bool scaled, double oneNorm, const Context& context);

/// Overwrites b with (L Lᵀ)⁻¹ b. Rounding can let a singular matrix factorise, so this and choleskyInverse throw
/// ERR_SINGULAR based on the scaled condition number, which does not depend on units.
void choleskySolve(ConstMatrixView l, double scaledRcond, MatrixView b, const Context& context);
void choleskyInverse(ConstMatrixView l, double scaledRcond, MatrixView inverse, const Context& context);

}  // namespace eigenstat::core
