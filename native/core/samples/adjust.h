#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

enum class Adjustment { Holm, Hochberg, Bonferroni, BenjaminiHochberg, BenjaminiYekutieli };

/// Adjusts p-values for their number, as R's p.adjust. A missing one stays missing, and does not count.
void adjustPValues(ConstVectorView p, Adjustment method, VectorView out, const Context& context);

}  // namespace eigenstat::core
