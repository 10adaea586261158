#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Sorts rows by stratum and then by `stop`, with ties in the order of their rows. `order` gets the row at each
/// position, and `ends`, with one element for each stratum, the position after its last row.
///
/// Times that differ by rounding alone become the least of them, among starts and stops and across strata. The merged
/// times go to `sortedStop` and `sortedStart`, by position. `byStart` gets the positions by stratum and then by start.
/// Returns a row whose interval is then empty, or −1.
Index sortByTime(std::optional<ConstVectorView> start, ConstVectorView stop, std::optional<ConstIndexView> strata,
                 IndexView order, IndexView ends, VectorView sortedStop, std::optional<VectorView> sortedStart,
                 std::optional<IndexView> byStart, const Context& context);

}  // namespace eigenstat::core
