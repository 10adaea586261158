#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// a = q H qᵀ, where H is zero below its first subdiagonal. Overwrites `a` with H. The first row and column of q are
/// those of the identity. Both matrices have contiguous columns.
void reduceToHessenberg(MatrixView a, MatrixView q, const Context& context);

}  // namespace eigenstat::core
