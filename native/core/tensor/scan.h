#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Sum uses compensated summation.
enum class Scan { Sum, Prod };

/// Running totals along the middle axis of `a`, which is column-major and inner × length × whatever is left.
void scanAxis(Scan scan, ConstVectorView a, Index inner, Index length, VectorView out, const Context& context);

}  // namespace eigenstat::core
