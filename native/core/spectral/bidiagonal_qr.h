#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Overwrites the diagonal `d` of an upper bidiagonal matrix with its singular values, in no order, each to high
/// relative accuracy. The rotations are applied to the columns of u and v, which may have no rows.
void iterateBidiagonal(VectorView d, VectorView e, MatrixView u, MatrixView v, const Context& context);

}  // namespace eigenstat::core
