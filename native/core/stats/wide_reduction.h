#pragma once

#include "core/stats/reduction.h"

namespace eigenstat::core {

/// `reduce` for a design with large factors. The cost per row grows with the number of terms, not of columns.
/// `triesCrossProduct` is as for triangleOf.
void reduceWide(const Problem& problem, bool& triesCrossProduct, const ReducedRows& reduction, const Context& context);

}  // namespace eigenstat::core
