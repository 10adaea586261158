#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Overwrites the diagonal `d` of a square upper bidiagonal matrix with its singular values, in no order, and fills
/// u and v to match. `e` is overwritten too.
void bidiagonalSvd(VectorView d, VectorView e, MatrixView u, MatrixView v, const Context& context);

}  // namespace eigenstat::core
