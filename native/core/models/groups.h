#pragma once

#include <optional>

#include "core/runtime/context.h"

// Numbers the groups of some rows from 0, in the order in which they first come. Nothing is sorted.
namespace eigenstat::core {

/// Rows with equal `keys` form a group. Returns the number of groups, and writes each one's first row to `firstRows`.
Index codeGroups(ConstVectorView keys, IndexView codes, IndexView firstRows, const Context& context);

/// The same for the rows that are alike in both `a` and `b`.
Index crossGroups(ConstIndexView a, ConstIndexView b, IndexView codes, IndexView firstRows, const Context& context);

/// Marks each group that has a row with weight, and gives the number of those that had no mark.
Index markGroups(ConstIndexView codes, std::optional<ConstVectorView> weights, IndexView marks, const Context& context);

}  // namespace eigenstat::core
