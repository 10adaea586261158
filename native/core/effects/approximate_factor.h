#pragma once

#include "core/effects/effects.h"
#include "core/effects/level_factor.h"

namespace eigenstat::core::effects {

/// A preconditioner of randomised approximate Cholesky factors, whose size is about linear in the rows however the
/// levels are connected. There is one for the Schur complement's diagonal block of each of `factors`, and one for each
/// pair of the largest, which may be poorly connected. Other factors get a diagonal of their levels' weights.
Preconditioner approximateFactors(const GroupedRows& rows, std::vector<Other> factors, ConstVectorView levelWeights,
                                  const Context& context);

}  // namespace eigenstat::core::effects
