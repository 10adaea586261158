#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Overwrites the diagonal `d` of a symmetric tridiagonal matrix with its eigenvalues, in no order, and fills
/// `vectors` to match.
void tridiagonalEigen(VectorView d, ConstVectorView e, std::optional<MatrixView> vectors, const Context& context);

}  // namespace eigenstat::core
