#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

enum class Order { Ascending, Descending };

/// For a finite symmetric matrix, whose lower triangle is overwritten.
void symmetricEigenInPlace(MatrixView a, Order order, VectorView values, std::optional<MatrixView> vectors,
                           const Context& context);

/// For a user's matrix; ascending.
void symmetricEigen(ConstMatrixView a, std::optional<Triangle> triangle, VectorView values,
                    std::optional<MatrixView> vectors, const Context& context);

}  // namespace eigenstat::core
