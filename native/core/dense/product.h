#pragma once

#include <optional>

#include "core/runtime/context.h"

// The one threaded product, which every blocked factorisation calls. Any layout; the result overlaps no operand.
namespace eigenstat::core {

enum class Update { Assign, Add, Subtract };

/// c = a b, c += a b or c −= a b. With `only`, the rest of c is left alone, for half the work.
void updateByProduct(ConstMatrixView a, ConstMatrixView b, MatrixView c, Update update, const Context& context,
                     std::optional<Triangle> only = std::nullopt);

/// c = a b
void multiply(ConstMatrixView a, ConstMatrixView b, MatrixView c, const Context& context);

/// c = a aᵀ, exactly symmetric.
void multiplyByOwnTranspose(ConstMatrixView a, MatrixView c, const Context& context);

/// c = left · diag(weights) · rightᵀ. Without `right` it is `left`, and c is exactly symmetric.
void multiplyWeighted(ConstMatrixView left, ConstVectorView weights, std::optional<ConstMatrixView> right, MatrixView c,
                      const Context& context);

}  // namespace eigenstat::core
