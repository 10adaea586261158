#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core::truncated {

/// One step of Chebyshev's recurrence: next = (product − centre · current) · factor − previous.
/// `next` may be any of the others.
void chebyshevStep(ConstMatrixView product, ConstMatrixView current, std::optional<ConstMatrixView> previous,
                   double centre, double factor, MatrixView next, const Context& context);

}  // namespace eigenstat::core::truncated
