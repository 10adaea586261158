#pragma once

#include "core/effects/effects.h"
#include "core/effects/level_factor.h"

namespace eigenstat::core::effects {

/// Randomised Cholesky factors, whose size is near that of the rows however the levels are linked. There is one for
/// each of `factors`' blocks of the Schur complement, and one for each pair of the largest, which may be poorly linked
/// to each other. The rest get their levels' weights.
Preconditioner approximateFactors(const GroupedRows& rows, std::vector<Other> factors, ConstVectorView levelWeights,
                                  const Context& context);

}  // namespace eigenstat::core::effects
