#pragma once

#include "core/csv/cells.h"
#include "core/csv/number.h"
#include "core/csv/words.h"
#include "core/runtime/context.h"

namespace eigenstat::core::csv {

/// What to do with a column. lib/native/csv-kernels.ts has the same list.
enum Use : std::int32_t { kSkip, kNumbers, kText, kExpectEmpty, kAmounts };

/// How the cells of one column were spelled. JavaScript reads these as rows of an Int32Array.
struct Spelling {
  /// The bits of every Form met.
  std::int32_t forms = 0;
  /// The line and byte offset of the first cell with a decimal point, and of the first with a decimal comma.
  std::int32_t pointLine = 0;
  std::int32_t pointOffset = 0;
  std::int32_t commaLine = 0;
  std::int32_t commaOffset = 0;
  /// The line of the first cell with a stray quote, or −1.
  std::int32_t strayQuoteLine = -1;
};

struct Rules {
  /// Whether a short row is padded. Each missing cell gets the word "\r", which no real cell can hold.
  bool padsRows;
  /// How many cells without a name the header has after the last column.
  Index spareCells;
  /// The only decimal mark of the kAmounts columns, or 0 for that of the others.
  Index amountsDecimal;
};

/// Lines count from 0 at the start of the bytes.
struct Block {
  Index rows = 0;
  /// What was read: everything, or up to the row with the fault.
  Index bytes = 0;
  Index lines = 0;
  Fault fault = kNoFault;
  Index faultLine = 0;
  /// The cells of a short or long row, or else the column at fault.
  Index faultCells = 0;
  /// The first value in a kExpectEmpty column or a spare cell, or −1.
  Index unnamedLine = -1;
  Index unnamedColumn = 0;
  std::vector<Spelling> spellings;
  /// For each column, the position of its first word; and last, the number of words.
  std::vector<std::int32_t> firstWords{0};
  Index wordBytes = 0;
};

/// Parses rows of `uses.size` cells; further cells must be empty. The kNumbers columns go to `numbers` and the kText
/// ones to `codes`, each `capacity` long. A code is an index into the words (the distinct texts). A kNumbers cell that
/// is not a number, or is in `missing`, becomes NaN and is also recorded as a word, for the caller to judge. A kAmounts
/// column is read the same way, but also has a column in `codes`, with the word of each NaN. The words go to the
/// caller's `room`, since allocating large arrays afterwards would block the event loop. If they do not fit, call again
/// with more room. After a fault, only `bytes`, `lines` and the fault's own fields are valid.
Block readBlock(Bytes bytes, Syntax syntax, Marks marks, Rules rules, ConstVectorView missing, ConstIndexView uses,
                Index capacity, VectorView numbers, IndexView codes, WordRoom room, const Context& context);

}  // namespace eigenstat::core::csv
