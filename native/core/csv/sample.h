#pragma once

#include "core/csv/cells.h"
#include "core/csv/number.h"
#include "core/runtime/context.h"

namespace eigenstat::core::csv {

/// JavaScript reads these as rows of an Int32Array.
struct SampleRow {
  /// From 0.
  std::int32_t line;
  std::int32_t offset;
  /// Where its cells end among those of the sample; they start where those of the row before end.
  std::int32_t cellsEnd;
  /// Its cells up to the last that is not empty, those that are not empty, and its numbers.
  std::int32_t used;
  std::int32_t filled;
  std::int32_t numbers;
  /// The bits of Form for all its numbers.
  std::int32_t forms;
};

/// A cell's byte in `Sample::kinds` has the bits of its Form, or kNoNumber, and perhaps kQuoted.
enum CellKind : std::uint8_t { kNoNumber = 127, kQuoted = 128 };

struct Sample {
  std::vector<SampleRow> rows;
  /// For each cell, where its text ends in `text`; it starts where the cell before ends.
  std::vector<std::int32_t> ends;
  std::vector<std::uint8_t> kinds;
  std::string text;
  /// What ended the sample early, if anything.
  Fault fault = kNoFault;
  Index faultLine = 0;
};

/// Splits the first rows that are not blank, whatever their lengths, for working out a file's layout. A row is cut
/// short after `maxCells`, and is then the last.
Sample splitRows(Bytes bytes, Syntax syntax, Marks marks, Index maxRows, Index maxCells, const Context& context);

}  // namespace eigenstat::core::csv
