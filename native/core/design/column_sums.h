#pragma once

#include <optional>

#include "core/design/design.h"

namespace eigenstat::core {

/// The weighted sum of a design's rows, or with `squares` of their squares. A large factor costs a row one cell. The
/// rows are split into as many runs of one length as `sums` has columns, and each run is summed into its own.
void sumDesignRows(DesignArrays arrays, std::optional<ConstVectorView> weights, bool squares, MatrixView sums,
                   const Context& context);

}  // namespace eigenstat::core
