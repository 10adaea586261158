#pragma once

#include "core/effects/level_factor.h"
#include "core/sparse/compressed.h"

namespace eigenstat::core::effects {

/// The sparse Cholesky factor of the Schur complement `a`. It is empty where its size or its work would be out of
/// proportion to the `budget` of entries.
Preconditioner exactFactor(const sparse::Compressed& a, ConstVectorView levelWeights, Index budget,
                           const Context& context);

}  // namespace eigenstat::core::effects
