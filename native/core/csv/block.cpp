#include "core/csv/block.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "core/csv/places.h"
#include "core/csv/word_table.h"

namespace eigenstat::core::csv {
namespace {

constexpr Index kCellsPerCheckpoint = Index{1} << 16;

struct Column {
  std::int32_t use;
  bool hasWords;
  /// Where it starts in `numbers` and in `codes`.
  Index numbersAt;
  Index codesAt;
};

bool hasNumbers(std::int32_t use) { return use == kNumbers || use == kAmounts; }
bool hasCodes(std::int32_t use) { return use == kText || use == kAmounts; }

/// Sweeps the rows once, converting numbers and noting the place of every other cell. Then it numbers the words of one
/// column at a time, since the words of many columns together would not fit the cache.
class BlockReader {
 public:
  BlockReader(Bytes bytes, const Syntax& syntax, const Marks& marks, const Rules& rules, ConstVectorView missing,
              ConstIndexView uses, Index capacity, VectorView numbers, IndexView codes)
      : cursor_(bytes, syntax),
        places_(cursor_),
        reader_(marks),
        amountsReader_({rules.amountsDecimal != 0 ? rules.amountsDecimal : marks.decimal, marks.thousands}),
        rules_(rules),
        delimiter_(static_cast<char>(syntax.delimiter)),
        missing_(missing),
        capacity_(capacity),
        numbers_(numbers),
        codes_(codes) {
    constexpr Index kMax = std::numeric_limits<std::int32_t>::max();
    expect(uses.size > 0 && uses.size <= kMax && capacity >= 0 && capacity <= kMax, "columns and a capacity");
    Index numberCells = 0;
    Index codeCells = 0;
    for (const std::int32_t use : uses) {
      expect(use >= kSkip && use <= kAmounts, "a known use for each column");
      columns_.push_back({use, false, numberCells, codeCells});
      if (hasNumbers(use)) numberCells += capacity;
      if (hasCodes(use)) codeCells += capacity;
    }
    expectSize(numbers, numberCells);
    expectSize(codes, codeCells);
    block_.spellings.resize(columns_.size());
  }

  Block read(const WordRoom& room, const Context& context) && {
    const auto width = static_cast<Index>(columns_.size());
    const Index rowsPerCheckpoint = kCellsPerCheckpoint / width + 1;
    for (;; ++block_.rows) {
      const bool hasRow = cursor_.findRow(width == 1);
      block_.bytes = cursor_.at - cursor_.begin;
      block_.lines = cursor_.line;
      if (!hasRow) break;
      if (!readRow()) return std::move(block_);
      if (block_.rows % rowsPerCheckpoint == 0) context.checkpoint();
    }
    for (Index column = 0; column < width; ++column) {
      context.checkpoint();
      if (columns_[column].hasWords) numberWords(column);
      block_.firstWords.push_back(words_.size());
    }
    block_.wordBytes = words_.starts.back();
    words_.copyTo(room);
    return std::move(block_);
  }

 private:
  bool fail(Fault fault, Index line, Index cells) {
    block_.fault = fault;
    block_.faultLine = line;
    block_.faultCells = cells;
    return false;
  }

  bool isMissing(double value) const {
    return missing_.size > 0 && std::find(missing_.begin(), missing_.end(), value) != missing_.end();
  }

  const NumberReader& readerOf(Index column) const {
    return columns_[column].use == kAmounts ? amountsReader_ : reader_;
  }

  void noteUnnamed(Index column, std::int32_t line) {
    if (block_.unnamedLine < 0) std::tie(block_.unnamedLine, block_.unnamedColumn) = std::pair(line, column);
  }

  void noteForm(Index column, std::int32_t form, std::int32_t line, const char* start) {
    Spelling& spelling = block_.spellings[column];
    const std::int32_t fresh = form & ~spelling.forms;
    if (fresh == 0) return;
    const auto offset = static_cast<std::int32_t>(start - cursor_.begin);
    spelling.forms |= form;
    if (fresh & kPoint) std::tie(spelling.pointLine, spelling.pointOffset) = std::pair(line, offset);
    if (fresh & kComma) std::tie(spelling.commaLine, spelling.commaOffset) = std::pair(line, offset);
  }

  /// The usual cell, read in one sweep: a number, perhaps in quotes, and straight after it the delimiter.
  bool readPlainNumber(Index column, bool isLast, double& value) {
    const char* const start = cursor_.at;
    const std::int32_t line = cursor_.line;
    const bool isQuoted = start != cursor_.end && cursor_.isQuote(*start);
    Number number;
    const char* stop = readerOf(column).readPrefix(start + isQuoted, cursor_.end, delimiter_, number);
    if (!stop || (isQuoted && (stop == cursor_.end || !cursor_.isQuote(*stop++)))) return false;
    if (isMissing(number.value) || !cursor_.leaveCellAt(stop, isLast)) return false;
    noteForm(column, number.form, line, start);
    value = number.value;
    return true;
  }

  /// Whether a plain decimal would tell nothing new about the column's spelling.
  bool expectsDecimals(Index column) const { return (block_.spellings[column].forms & kPlainDecimal) == kPlainDecimal; }

  /// Reads plain decimals from this column on, and gives the first column that it has not read. Most cells of a large
  /// file are such, and a loop of their own keeps its few values in registers.
  [[gnu::noinline]] Index readDecimals(Index column, Index last) {
    const char* at = cursor_.at;
    const char* const end = cursor_.end;
    double* const row = numbers_.data + block_.rows;
    const Index first = column;
    for (; column < last && expectsDecimals(column); ++column) {
      double value;
      const char* const stop = NumberReader::readPlainDecimal(at, end, value);
      if (!stop || stop == end || *stop != delimiter_ || isMissing(value)) break;
      row[columns_[column].numbersAt] = value;
      at = stop + 1;
    }
    cursor_.at = at;
    decimalCredit_ += column - first - 1;
    return column;
  }

  bool readNumber(Index column, std::string_view text, std::int32_t line, const char* start, Number& number) {
    if (!readerOf(column).readCell(text, number) || isMissing(number.value)) return false;
    noteForm(column, number.form, line, start);
    return true;
  }

  void storeText(Index column, Place place) {
    columns_[column].hasWords = true;
    codes_[columns_[column].codesAt + block_.rows] = static_cast<std::int32_t>(place);
  }

  void storeNumber(Index column, std::string_view text, std::int32_t line, const char* start) {
    double& value = numbers_[columns_[column].numbersAt + block_.rows];
    if (Number number; readNumber(column, text, line, start, number)) {
      value = number.value;
    } else {
      columns_[column].hasWords = true;
      value = asNan(places_.add(start, line, text));
    }
  }

  /// Replaces each Place that the first pass left in a column with the code of its word, or with a plain NaN.
  void numberWords(Index column) {
    const auto [use, hasWords, numbersAt, codesAt] = columns_[column];
    table_.reset(block_.rows);
    std::size_t lineHint = 0;
    for (Index row = 0; row < block_.rows; ++row) {
      Place place;
      if (hasNumbers(use)) {
        double& value = numbers_[numbersAt + row];
        if (!std::isnan(value)) continue;
        place = fromNan(value);
        value = std::numeric_limits<double>::quiet_NaN();
      } else {
        place = static_cast<Place>(codes_[codesAt + row]);
      }
      const std::string_view text = place == kNowhere ? "\r" : places_.textOf(place);
      const std::int32_t word = table_.numberOf(text, words_.size(), [&](std::int32_t known) { return words_[known]; });
      if (word == words_.size() && place == kNowhere) {
        words_.add(text, 0, 1);
      } else if (word == words_.size()) {
        const std::int32_t line = places_.lineOf(place, lineHint);
        Number number;
        words_.add(text, line, use == kText && readNumber(column, text, line, places_.startOf(place), number) ? 0 : 1);
      } else {
        words_.counts[word] += words_.counts[word] > 0;
      }
      if (hasCodes(use)) codes_[codesAt + row] = word;
    }
  }

  bool readRow() {
    expect(block_.rows < capacity_, "room for every row");
    const auto width = static_cast<Index>(columns_.size());
    for (Index column = 0; column < width; ++column) {
      if (decimalCredit_ > 0 && expectsDecimals(column)) column = readDecimals(column, width - 1);
      const auto [use, hasWords, numbersAt, codesAt] = columns_[column];
      const bool isLast = column == width - 1;
      if (hasNumbers(use) && readPlainNumber(column, isLast, numbers_[numbersAt + block_.rows])) continue;
      const char* const start = cursor_.at;
      const std::int32_t line = cursor_.line;
      if (use == kText) {
        if (const std::string_view word = cursor_.nextIfPlain(isLast); !word.empty()) {
          storeText(column, places_.add(start, line, word));
          continue;
        }
      }
      const Cell cell = cursor_.next();
      if (cell.fault != kNoFault) return fail(cell.fault, line, column);
      if (use == kExpectEmpty && !cell.text.empty()) noteUnnamed(column, line);
      if (std::int32_t& first = block_.spellings[column].strayQuoteLine; cell.hasStrayQuote && first < 0) first = line;
      if (hasNumbers(use)) storeNumber(column, cell.text, line, start);
      if (use == kText) storeText(column, places_.add(start, line, cell.text));
      if (cell.endsRow != isLast) return isLast ? readSurplus() : padRow(column + 1);
    }
    return true;
  }

  bool padRow(Index cells) {
    if (!rules_.padsRows) return fail(kShortRow, block_.lines, cells);
    for (auto column = columns_.begin() + cells; column != columns_.end(); ++column) {
      if (hasNumbers(column->use)) numbers_[column->numbersAt + block_.rows] = asNan(kNowhere);
      if (column->use == kText) codes_[column->codesAt + block_.rows] = static_cast<std::int32_t>(kNowhere);
      column->hasWords = hasNumbers(column->use) || column->use == kText;
    }
    return true;
  }

  /// Reads the cells after the last column. They may be empty, but may hold values only if the row is as long as the
  /// header.
  bool readSurplus() {
    const auto width = static_cast<Index>(columns_.size());
    Index firstValue = -1;
    for (Index column = width;; ++column) {
      const Cell cell = cursor_.next();
      if (cell.fault != kNoFault) return fail(cell.fault, cursor_.line, column);
      if (firstValue < 0 && !cell.text.empty()) firstValue = column;
      if (!cell.endsRow) continue;
      if (firstValue < 0) return true;
      if (column + 1 != width + rules_.spareCells) return fail(kLongRow, block_.lines, column + 1);
      noteUnnamed(firstValue, static_cast<std::int32_t>(block_.lines));
      return true;
    }
  }

  Cursor cursor_;
  Places places_;
  WordTable table_;
  Words words_;
  const NumberReader reader_;
  const NumberReader amountsReader_;
  const Rules rules_;
  const char delimiter_;
  const ConstVectorView missing_;
  const Index capacity_;
  const VectorView numbers_;
  const IndexView codes_;
  std::vector<Column> columns_;
  Block block_;
  /// A budget that turns readDecimals off if it seldom reads more than one cell per call, as in a file of exponents.
  Index decimalCredit_ = delimiter_ == ',' || delimiter_ == '\t' || delimiter_ == ';' ? 256 : 0;
};

}  // namespace

Block readBlock(Bytes bytes, Syntax syntax, Marks marks, Rules rules, ConstVectorView missing, ConstIndexView uses,
                Index capacity, VectorView numbers, IndexView codes, WordRoom room, const Context& context) {
  return BlockReader(bytes, syntax, marks, rules, missing, uses, capacity, numbers, codes).read(room, context);
}

}  // namespace eigenstat::core::csv
