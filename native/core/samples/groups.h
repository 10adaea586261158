#pragma once

#include <optional>

#include "core/runtime/context.h"

// Rows by their groups' codes. A negative code is missing, and its row is left out.
namespace eigenstat::core {

/// Adds 1 for each row, or its weight, to the cell that its codes give. Without `columns`, `out`
/// has one column.
void crossTabulate(ConstIndexView rows, std::optional<ConstIndexView> columns, std::optional<ConstVectorView> weights,
                   MatrixView out, const Context& context);

/// Writes the values of `group` that are not missing to the start of `out`, which is as long as `values`. Returns how
/// many there are.
Index valuesOfGroup(ConstVectorView values, ConstIndexView groups, Index group, VectorView out, const Context& context);

/// Writes the rows in which neither value is missing to the top of the two columns of `out`. Returns how many there
/// are.
Index completePairs(ConstVectorView x, ConstVectorView y, MatrixView out, const Context& context);

}  // namespace eigenstat::core
