#pragma once

#include "core/effects/effects.h"
#include "core/sparse/compressed.h"

namespace eigenstat::core::effects {

/// Both triangles of the Schur complement for some of the other `factors`, with zeros for the rest. Absent where adding
/// it up would take more than `budget` entries.
std::optional<sparse::Compressed> formComplement(const GroupedRows& rows, const std::vector<Other>& factors,
                                                 Index budget, const Context& context);

}  // namespace eigenstat::core::effects
