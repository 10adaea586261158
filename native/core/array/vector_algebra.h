#pragma once

#include "core/runtime/context.h"

// On single columns, at any stride.
namespace eigenstat::core {

/// The dot product, as accurate as if computed in twice the precision.
double dotProduct(ConstMatrixView x, ConstMatrixView y, const Context& context);

void crossProduct(ConstMatrixView x, ConstMatrixView y, VectorView out);

/// Evenly spaced from `low` to `high`, with both ends exact. A single value is `high`.
void linSpaced(double low, double high, VectorView out);

}  // namespace eigenstat::core
