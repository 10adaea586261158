#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Writes the R factor of `earlier` stacked on √w [x y]. It has min(total rows, columns) rows. All weights may be 0.
void foldRows(ConstMatrixView earlier, ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights,
              MatrixView triangle, const Context& context);

}  // namespace eigenstat::core
