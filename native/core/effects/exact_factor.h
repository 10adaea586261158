#pragma once

#include "core/effects/effects.h"
#include "core/effects/level_factor.h"

namespace eigenstat::core::effects {

/// The sparse Cholesky factor of the Schur complement, with only a diagonal for the factors of few levels. It is empty
/// where forming the complement would take more than `budget` entries, or factoring it work out of proportion to that.
Preconditioner exactFactor(const GroupedRows& rows, ConstVectorView levelWeights, Index budget, const Context& context);

}  // namespace eigenstat::core::effects
