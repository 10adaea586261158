#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "core/runtime/views.h"

/// Delimited text in any encoding that extends ASCII. Decoding is left to the caller.
namespace eigenstat::core::csv {

using Bytes = Span<const std::uint8_t>;

/// Characters are ASCII codes, with 0 for none.
struct Syntax {
  /// A space stands for any run of spaces and tabs.
  Index delimiter;
  Index quote;
  /// Whether \" is a quote inside a quoted cell, as "" always is.
  bool backslashEscapes;
  /// Starts a line that is ignored.
  Index comment;
  /// Whether a quote that is neither doubled nor at the end of its cell is read as text, in a cell of one line.
  bool keepsStrayQuotes;
};

/// Why reading stopped. lib/native/csv-kernels.ts has the same list.
enum Fault : std::int32_t { kNoFault, kOpenQuote, kTextAfterQuote, kShortRow, kLongRow };

struct Cell {
  /// Without padding, quotes and escapes. Valid until the next cell is read.
  std::string_view text;
  bool isQuoted = false;
  bool endsRow = false;
  bool hasStrayQuote = false;
  Fault fault = kNoFault;
};

/// Walks over rows and cells. The end of the bytes ends a row.
class Cursor {
 public:
  Cursor(Bytes bytes, const Syntax& syntax);

  /// Passes comments and rows without a value. False at the end of the bytes.
  /// `keepsEmptyText` is for a table of one column, where a row of "" is a missing value.
  bool findRow(bool keepsEmptyText);
  /// After a fault, `line` is that of the cell's opening quote.
  Cell next();

  /// For a caller that has itself read a cell up to `stop`: moves on if the cell plainly ends there.
  bool leaveCellAt(const char* stop, bool isLast) {
    if (stop == end) return false;
    if (!isLast) {
      if (*stop != delimiter_) return false;
      if (delimiter_ == ' ' && (stop + 1 == end || kind(stop[1]) != kPlain)) return false;
      at = stop + 1;
      return true;
    }
    if (kind(*stop) != kLineEnd) return false;
    at = stop;
    passLineEnd();
    return true;
  }

  /// The usual cell of text, read in one sweep: a word without quotes or spaces, and straight after it the delimiter.
  /// Gives an empty view for any other cell, which stays to be read.
  std::string_view nextIfPlain(bool isLast) {
    const char* const first = at;
    if (first == end || isQuote(*first)) return {};
    const char* stop = first;
    while (stop != end && kind(*stop) == kPlain) ++stop;
    const bool isPlain = stop != first && ((*first | stop[-1]) & 0x80) == 0;
    return isPlain && leaveCellAt(stop, isLast) ? std::string_view(first, stop - first) : std::string_view();
  }

  bool isQuote(char c) const { return c == quote_ && c != 0; }

  const char* const begin;
  const char* const end;
  const char* at;
  /// How many line ends lie before `at`.
  std::int32_t line = 0;

 private:
  enum Kind : std::uint8_t { kPlain, kPadding, kDelimiter, kLineEnd };

  Kind kind(char c) const { return kinds_[static_cast<std::uint8_t>(c)]; }
  void passLineEnd() {
    if (*at++ == '\r' && at != end && *at == '\n') ++at;
    ++line;
  }
  void passPadding();
  bool passCellEnd(Cell& cell);
  void readQuoted(Cell& cell);
  void readWithStrayQuote(Cell& cell, const char* opening, const char* stray);
  const char* afterPadding(const char* from) const;

  const char delimiter_;
  const char quote_;
  const char comment_;
  const bool backslashEscapes_;
  const bool keepsStrayQuotes_;
  std::array<Kind, 256> kinds_{};
  std::string unescaped_;
};

/// How many lines the bytes hold, ended by LF, CRLF or CR, or one more.
Index countLines(Bytes bytes);

}  // namespace eigenstat::core::csv
