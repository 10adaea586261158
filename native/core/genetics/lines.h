#pragma once

#include "core/genetics/packed.h"
#include "core/runtime/context.h"

namespace eigenstat::core::genetics {

/// How a column of PLINK's files is written.
enum class ColumnFormat {
  Text,
  Integer,
  /// As C's %.9g, with NA for NaN.
  Number,
  /// The same, from two columns: p, and −log₁₀ p for where p is too small for a double.
  Probability
};

/// Writes a line of tab-separated cells for each row of `numbers`, and gives their length. Each of `formats` takes the
/// next column of `numbers` or of `texts`, which holds one column after another, with a line feed after each cell.
/// `lines` needs the room of `texts`, and 32 bytes for each number.
Index formatLines(ConstIndexView formats, Bytes texts, ConstMatrixView numbers, Span<std::uint8_t> lines,
                  const Context& context);

}  // namespace eigenstat::core::genetics
