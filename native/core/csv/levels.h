#pragma once

#include "core/csv/cells.h"
#include "core/runtime/context.h"

namespace eigenstat::core::csv {

/// Turns each group of words, which may repeat, into distinct levels. Words of printable ASCII get the English order of
/// the Unicode Collation Algorithm. Any other byte comes after those, which leaves the caller a nearly sorted list.
///
/// Word i is `text` from `starts[i]` to `starts[i + 1]`, and group g has the words from `firsts[g]` to `firsts[g + 1]`.
/// `codes` comes with −1 for each word to leave out, and 0 for the rest, which get their positions among their group's
/// levels. A group's levels take the same places in `levelText` and `levelEnds` as its first words have in `text` and
/// `starts`. `levelCounts` gets their number, negated unless all are printable ASCII.
void sortLevels(Bytes text, ConstIndexView starts, ConstIndexView firsts, IndexView codes, Span<std::uint8_t> levelText,
                IndexView levelEnds, IndexView levelCounts, const Context& context);

}  // namespace eigenstat::core::csv
