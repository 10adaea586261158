#pragma once

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

/// A basis (cols × rank) for the solutions that have minimum norm in the original, unscaled units. Both r and the basis
/// are in scaled units, where each original column has been divided by its norm in `lengths`.
Workspace minimumNormBasis(ConstMatrixView r, Index rank, ConstVectorView lengths, const Context& context);

}  // namespace eigenstat::core
