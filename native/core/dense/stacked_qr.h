#pragma once

#include "core/runtime/lookahead.h"

namespace eigenstat::core {

/// Replaces the square triangle r with the R of r stacked on `tile`, which is overwritten and should fit the cache.
void factorStacked(MatrixView r, MatrixView tile, Lookahead ahead);

}  // namespace eigenstat::core
