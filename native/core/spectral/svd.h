#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

enum class SvdMethod { DivideAndConquer, Jacobi };

/// a = u · diag(values) · vᵀ, descending. u and v come together or not at all, and are each either thin or square.
void svd(ConstMatrixView a, SvdMethod method, VectorView values, std::optional<MatrixView> u,
         std::optional<MatrixView> v, const Context& context);

}  // namespace eigenstat::core
