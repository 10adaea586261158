#include "core/csv/cells.h"

#include <algorithm>

namespace eigenstat::core::csv {
namespace {

/// Offsets and line numbers within the bytes are 32-bit.
constexpr Index kMaxBytes = Index{1} << 30;
/// Ends a text file of MS-DOS.
constexpr char kControlZ = 0x1a;

char asciiCharacter(Index code) {
  expect(code >= 0 && code < 128 && code != '\n' && code != '\r', "an ASCII character that ends no line");
  return static_cast<char>(code);
}

/// Takes off no-break spaces, which come with text pasted from a page: C2 A0 in UTF-8, and A0 in Windows-1252.
std::string_view withoutNoBreakSpaces(std::string_view text) {
  while (!text.empty()) {
    const std::size_t size = text.size();
    const bool endsInA0 = text.back() == '\xa0';
    if (text.substr(0, 2) == "\xc2\xa0") {
      text.remove_prefix(2);
    } else if (text.front() == '\xa0' || text.front() == ' ') {
      text.remove_prefix(1);
    } else if (endsInA0 && text[size - 2] == '\xc2') {
      text.remove_suffix(2);
    } else if (text.back() == ' ' || (endsInA0 && static_cast<std::uint8_t>(text[size - 2]) < 128)) {
      text.remove_suffix(1);
    } else {
      break;
    }
  }
  return text;
}

}  // namespace

Cursor::Cursor(Bytes bytes, const Syntax& syntax)
    : begin(reinterpret_cast<const char*>(bytes.data)),
      end(begin + bytes.size),
      at(begin),
      delimiter_(asciiCharacter(syntax.delimiter)),
      quote_(asciiCharacter(syntax.quote)),
      comment_(asciiCharacter(syntax.comment)),
      backslashEscapes_(syntax.backslashEscapes),
      // With a space as the delimiter, there is no way to tell where a cell with a stray quote ends.
      keepsStrayQuotes_(syntax.keepsStrayQuotes && delimiter_ != ' ') {
  expect(bytes.size <= kMaxBytes, "at most 2³⁰ bytes");
  kinds_[' '] = kinds_['\t'] = kinds_[kControlZ] = kPadding;
  kinds_['\n'] = kinds_['\r'] = kLineEnd;
  if (delimiter_ != ' ' && delimiter_ != 0) kinds_[static_cast<std::uint8_t>(delimiter_)] = kDelimiter;
}

const char* Cursor::afterPadding(const char* from) const {
  while (from != end && kind(*from) == kPadding) ++from;
  return from;
}

void Cursor::passPadding() { at = afterPadding(at); }

bool Cursor::findRow(bool keepsEmptyText) {
  while (at != end) {
    const char* const start = at;
    if (*at == comment_ && comment_ != 0) {
      while (at != end && kind(*at) != kLineEnd) ++at;
    }
    while (at != end && kind(*at) != kLineEnd) {
      if (kind(*at) != kPlain || *at == '\xa0') {
        ++at;
      } else if (*at == '\xc2' && end - at > 1 && at[1] == '\xa0') {
        // A no-break space in UTF-8, as the byte above is one in Windows-1252.
        at += 2;
      } else if (!keepsEmptyText && isQuote(*at) && end - at > 1 && isQuote(at[1]) &&
                 (end - at == 2 || kind(at[2]) != kPlain)) {
        at += 2;
      } else {
        at = start;
        return true;
      }
    }
    if (at != end) passLineEnd();
  }
  return false;
}

/// False where something other than padding comes before the delimiter.
bool Cursor::passCellEnd(Cell& cell) {
  const char* const stop = at;
  passPadding();
  cell.endsRow = at == end || kind(*at) == kLineEnd;
  if (cell.endsRow) {
    if (at != end) passLineEnd();
    return true;
  }
  if (delimiter_ == ' ') return at != stop;
  return kind(*at++) == kDelimiter;
}

/// The cell is either in quotes, as "a "b" c" and "5" tall" are, or only starts with a quotation, as "Bud" Smith does.
void Cursor::readWithStrayQuote(Cell& cell, const char* opening, const char* stray) {
  const bool mayEndQuotation = stray[-1] != ' ';
  const char* closing = nullptr;
  const char* firstDelimiter = nullptr;
  bool arePaired = true;
  for (at = stray + 1; at != end && kind(*at) != kLineEnd; ++at) {
    if (*at != quote_ && kind(*at) != kDelimiter) continue;
    const char* const next = afterPadding(at + 1);
    if (*at == quote_) {
      arePaired = !arePaired;
      if (next != end && kind(*next) == kPlain) continue;
      if (arePaired || !closing) closing = at;
      if (arePaired) break;
    } else {
      if (!firstDelimiter) firstDelimiter = at;
      // Stopping at the next quoted cell also keeps a row's work linear.
      if ((next != end && *next == quote_) || (!closing && arePaired && mayEndQuotation)) break;
    }
  }
  if (closing) {
    cell.text = std::string_view(opening + 1, closing - opening - 1);
    at = closing + 1;
  } else {
    if (firstDelimiter) at = firstDelimiter;
    while (kind(at[-1]) == kPadding) --at;
    cell.text = std::string_view(opening, at - opening);
  }
  cell.hasStrayQuote = true;
  cell.fault = kNoFault;
  passCellEnd(cell);
}

void Cursor::readQuoted(Cell& cell) {
  const std::int32_t firstLine = line;
  // Up to `run`, the text has been copied to unescaped_; most cells need no copy.
  const char* const first = ++at;
  const char* run = first;
  unescaped_.clear();
  cell.isQuoted = true;
  cell.fault = kOpenQuote;
  while (at != end) {
    const char c = *at;
    if (kind(c) == kLineEnd) {
      unescaped_.append(run, at).push_back('\n');
      passLineEnd();
      run = at;
    } else if ((c == quote_ || (c == '\\' && backslashEscapes_)) && end - at > 1 && at[1] == quote_) {
      unescaped_.append(run, at);
      run = at + 1;
      at += 2;
    } else if (c == quote_) {
      cell.text = run == first ? std::string_view(first, at - first) : unescaped_.append(run, at);
      const char* const last = at++;
      cell.fault = passCellEnd(cell) ? kNoFault : kTextAfterQuote;
      if (cell.fault != kNoFault && keepsStrayQuotes_ && line == firstLine) readWithStrayQuote(cell, first - 1, last);
      break;
    } else {
      // A local pointer stays in a register, which a member cannot while characters are read.
      const char* stop = at + 1;
      while (stop != end && *stop != quote_ && *stop != '\\' && kind(*stop) != kLineEnd) ++stop;
      at = stop;
    }
  }
  if (cell.fault != kNoFault) line = firstLine;
}

Cell Cursor::next() {
  Cell cell;
  passPadding();
  if (at != end && isQuote(*at)) {
    readQuoted(cell);
    return cell;
  }
  const char* const first = at;
  const char* stop = first;
  const Kind lastInside = delimiter_ == ' ' ? kPlain : kPadding;
  while (stop != end && kind(*stop) <= lastInside) ++stop;
  while (stop != first && kind(stop[-1]) == kPadding) --stop;
  cell.text = std::string_view(first, stop - first);
  if (stop != first && (*first | stop[-1]) & 0x80) cell.text = withoutNoBreakSpaces(cell.text);
  at = stop;
  passCellEnd(cell);
  return cell;
}

Index countLines(Bytes bytes) {
  // Count in runs short enough for a one-byte counter, which lets the compiler vectorise the loop.
  constexpr Index kRun = 192;
  Index lines = 1;
  for (Index first = 0; first < bytes.size - 1; first += kRun) {
    const Index last = std::min(first + kRun, bytes.size - 1);
    std::uint8_t ends = 0;
    for (Index i = first; i < last; ++i) {
      const bool isFeed = bytes[i] == '\n', isReturn = bytes[i] == '\r', isAlone = bytes[i + 1] != '\n';
      ends += isFeed | (isReturn & isAlone);
    }
    lines += ends;
  }
  return lines;
}

}  // namespace eigenstat::core::csv
