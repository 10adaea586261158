#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Overwrites a Hessenberg matrix, scaled to about 1, with its Schur form Zᵀ h Z, and `basis` with basis · Z. Rounding
/// may leave a 2 × 2 block with real eigenvalues. Both matrices have contiguous columns.
void hessenbergQr(MatrixView h, MatrixView basis, const Context& context);

}  // namespace eigenstat::core
