#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Overwrites b with a⁻¹ b. The interleaved matrix a is in the even columns of the square `work`, which is overwritten.
/// Throws ERR_SINGULAR.
void solveSquareComplex(MatrixView work, MatrixView b, const Context& context);

}  // namespace eigenstat::core
