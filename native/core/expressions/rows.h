#pragma once

#include <optional>

#include "core/expressions/column.h"
#include "core/runtime/context.h"

// Choosing rows, and finding the levels in them.
namespace eigenstat::core {

/// Writes the index of each row whose logical value is true, and −1 for each missing one. Returns the number written.
Index listTrueRows(Codes truths, IndexView rows, const Context& context);

/// Of `rows`, or of all rows, writes those that have no mark and are not −1, and then the positions of the others.
/// Returns how many come first.
Index splitMarkedRows(Codes marks, std::optional<Codes> rows, IndexView out, const Context& context);

/// Writes the first row of each level, or −1. Returns how many levels occur. A negative code is missing.
Index findLevels(Codes codes, IndexView firstRows, const Context& context);

/// Replaces each code that is not missing with newCodes[code].
void recodeLevels(IndexView codes, Codes newCodes, const Context& context);

}  // namespace eigenstat::core
