#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// The SVD of `a`, descending, with small values as accurate as large ones where only the scaling of rows or columns
/// makes them small. `a` is at least as tall as it is wide and is overwritten; `largest` is its largest magnitude.
/// u is thin or square. u and v are empty where no vectors are wanted.
void jacobiSvd(MatrixView a, double largest, VectorView values, MatrixView u, MatrixView v, const Context& context);

}  // namespace eigenstat::core
