#pragma once

#include "core/runtime/context.h"

// Finds the position of the first minimum or maximum. NaN cells are skipped, and −1 means that all were NaN.
namespace eigenstat::core {

enum class Extreme { Min, Max };

/// Its position in column-major order.
Index findExtreme(Extreme extreme, ConstMatrixView a, const Context& context);

/// Its row in each column.
void findColumnExtremes(Extreme extreme, ConstMatrixView a, IndexView rows, const Context& context);

}  // namespace eigenstat::core
