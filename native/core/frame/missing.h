#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// False only where some cell is not finite, or the cells' sum overflows. As quick as reading them.
bool surelyFinite(ConstVectorView cells);

/// Counts the NaNs in `values`. Sets marks[i] to 1 for each row i that holds one, and leaves the other marks alone.
Index markMissing(ConstMatrixView values, std::optional<IndexView> marks, const Context& context);

}  // namespace eigenstat::core
