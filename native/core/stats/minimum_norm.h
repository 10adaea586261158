#pragma once

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

/// A basis, cols × rank, of the coefficients that have the least norm in the user's units for what they fit. The
/// columns of r, and the basis, are in units where each column of the user's had its length divided out.
Workspace minimumNormBasis(ConstMatrixView r, Index rank, ConstVectorView lengths, const Context& context);

}  // namespace eigenstat::core
