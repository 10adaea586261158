#pragma once

#include "core/genetics/packed.h"
#include "core/runtime/context.h"

namespace eigenstat::core::genetics {

struct SplitLines {
  /// The lines that are not blank.
  Index rows;
  Index lineEnds;
};

/// Splits the lines of a .fam or .bim file at tabs and spaces. Each row's count of fields goes to `widths`. As many of
/// its first fields as `ends` has elements go to `cells`, one column after another, where a line feed ends each cell
/// and a short row has empty ones. `ends` gets the end of each column.
SplitLines splitFields(Bytes text, IndexView widths, Span<std::uint8_t> cells, IndexView ends, const Context& context);

}  // namespace eigenstat::core::genetics
