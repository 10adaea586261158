#pragma once

#include "core/genetics/packed.h"
#include "core/runtime/context.h"

namespace eigenstat::core::genetics {

struct SplitLines {
  /// The lines that are not blank.
  Index rows;
  Index lineEnds;
};

/// No later field of a line is ever wanted.
inline constexpr Index kKeptFields = 6;

/// Splits the lines of a .fam or .bim file at tabs and spaces. Each row's count of fields goes to `widths`. The kept
/// fields go to `cells`, one column after another, where a line feed ends each cell and a short row has empty ones.
/// `starts` gets where each cell starts, and then where the last ends.
SplitLines splitFields(Bytes text, IndexView widths, Span<std::uint8_t> cells, IndexView starts,
                       const Context& context);

/// Reads a column of such cells. False unless each is from 1 to 15 digits and nothing else.
bool readPlainIntegers(Bytes cells, VectorView integers, const Context& context);

}  // namespace eigenstat::core::genetics
