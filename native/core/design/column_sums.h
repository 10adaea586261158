#pragma once

#include <optional>

#include "core/design/design.h"

namespace eigenstat::core {

/// The weighted column sums of a design, or with `squares` the sums of squares. A large factor costs O(1) per row. The
/// rows are split into `sums.cols` consecutive blocks of equal length, and each block is summed into one column.
void sumDesignRows(DesignArrays arrays, std::optional<ConstVectorView> weights, bool squares, MatrixView sums,
                   const Context& context);

}  // namespace eigenstat::core
