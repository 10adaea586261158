// Boisvert, Pozo and Remington, "The Matrix Market exchange formats: initial design" (1996).
#include "core/sparse/market.h"

#include <cmath>
#include <optional>
#include <string_view>

#include "core/csv/number.h"
#include "core/dense/vectors.h"

namespace eigenstat::core::sparse {
namespace {

constexpr const char* kFileFormat = "ERR_FILE_FORMAT";

bool endsLine(char c) { return c == '\n' || c == '\r'; }
bool isBlank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }

std::string quoted(std::string_view word) {
  constexpr std::size_t kLongest = 40;
  if (word.empty()) return "the end of the line";
  std::string shown(word.substr(0, kLongest));
  std::replace_if(shown.begin(), shown.end(), [](char c) { return static_cast<unsigned char>(c) < 32; }, '?');
  return "'" + shown + (word.size() > kLongest ? "…'" : "'");
}

class Reader {
 public:
  Reader(const std::string& text, const MarketHeader& header, const MarketCursor& cursor)
      : at_(text.data()), end_(at_ + text.size()), header_(header), read_{{}, {}, {}, cursor} {}

  MarketEntries readAll() {
    for (; at_ != end_; skipLine()) {
      if (isAtEndOfData()) continue;
      if (read_.cursor.entries++ >= header_.entries)
        fail("no more than the ", header_.entries, " entries declared; got another");
      header_.isArray ? readCell() : readTriplet();
      if (!isAtEndOfData()) fail("the end of the line; got ", quoted(word()));
    }
    return std::move(read_);
  }

 private:
  template <class... Parts>
  [[noreturn]] void fail(const Parts&... parts) const {
    throw Error(kFileFormat, "$a, line ", read_.cursor.line, ": expected ", parts...);
  }

  bool isAtEndOfData() {
    while (at_ != end_ && isBlank(*at_)) ++at_;
    return at_ == end_ || endsLine(*at_) || *at_ == '%';
  }

  void skipLine() {
    at_ = std::find_if(at_, end_, endsLine);
    if (at_ != end_ && *at_++ == '\r' && at_ != end_ && *at_ == '\n') ++at_;
    ++read_.cursor.line;
  }

  bool endsWord(const char* at) const { return at == end_ || isBlank(*at) || endsLine(*at); }

  std::string_view word() const {
    const char* last = at_;
    while (!endsWord(last)) ++last;
    return {at_, static_cast<std::size_t>(last - at_)};
  }

  /// NaN, an infinity, or one of Fortran's 1.5D+02 and 1.5-100.
  std::optional<double> readUnusual(std::string text) const {
    for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    const std::string_view bare = std::string_view(text).substr(text[0] == '-' || text[0] == '+');
    if (bare == "nan") return kNaN;
    if (bare == "inf" || bare == "infinity") return text[0] == '-' ? -HUGE_VAL : HUGE_VAL;
    const std::size_t mark = text.find_first_of("dq+-", 1);
    if (mark == std::string::npos) return std::nullopt;
    const bool hasLetter = text[mark] == 'd' || text[mark] == 'q';
    // Fortran drops the letter only to make room for a third digit.
    if (!hasLetter && (text.size() != mark + 4 || text.find('.') > mark)) return std::nullopt;
    text.replace(mark, hasLetter, "e");
    csv::Number number{};
    const char* const last = text.data() + text.size();
    if (numbers_.readPrefix(text.data(), last, ' ', number) != last || std::isinf(number.value)) return std::nullopt;
    return number.value;
  }

  /// Reads a number of which isFit(number) holds, or calls refuse(the word).
  template <class IsFit, class Refuse>
  double readNumber(const IsFit& isFit, const Refuse& refuse) {
    isAtEndOfData();
    csv::Number number{};
    const char* const last = numbers_.readPrefix(at_, end_, ' ', number);
    if (last && endsWord(last)) {
      if (std::isinf(number.value)) fail("a number that a double can hold; got ", quoted(word()));
      if (!isFit(number.value)) refuse(quoted(word()));
      at_ = last;
      return number.value;
    }
    const std::string_view text = word();
    const std::optional<double> value = text.empty() ? std::nullopt : readUnusual(std::string(text));
    if (!value || !isFit(*value)) refuse(quoted(text));
    at_ += text.size();
    return value.value_or(0);
  }

  Index readIndex(const char* name, Index count) {
    const auto isFit = [=](double x) { return x >= 1 && x <= static_cast<double>(count) && x == std::trunc(x); };
    const auto refuse = [&](const std::string& got) { fail("a ", name, " from 1 to ", count, "; got ", got); };
    return static_cast<Index>(readNumber(isFit, refuse)) - 1;
  }

  double readValue() {
    if (header_.field == MarketField::Pattern) return 1;
    const bool isInteger = header_.field == MarketField::Integer;
    return readNumber([=](double x) { return !isInteger || std::fmod(x, 1) == 0; },
                      [&](const std::string& got) { fail(isInteger ? "an integer" : "a number", "; got ", got); });
  }

  void readTriplet() {
    const Index row = readIndex("row", header_.rows);
    const Index col = readIndex("column", header_.cols);
    const double value = readValue();
    if (header_.symmetry == MarketSymmetry::Skew && row == col && value != 0) {
      fail("a skew-symmetric matrix to have only zeros on its diagonal; got ", value);
    }
    // The format specifies the lower triangle. The upper is accepted too, but not both, which would double the entries.
    if (header_.symmetry != MarketSymmetry::General && row != col) {
      const Index side = row > col ? 1 : -1;
      if (std::exchange(read_.cursor.side, side) == -side) {
        fail("a symmetric file to hold one triangle; got entries on both sides of the diagonal, as in a general one");
      }
    }
    add(row, col, value);
  }

  void readCell() {
    MarketCursor& cursor = read_.cursor;
    const Index top =
        header_.symmetry == MarketSymmetry::General ? 0 : cursor.col + (header_.symmetry == MarketSymmetry::Skew);
    if (const double value = readValue(); value != 0) add(top + cursor.row, cursor.col, value);
    if (top + ++cursor.row < header_.rows) return;
    cursor.row = 0;
    ++cursor.col;
  }

  void add(Index row, Index col, double value) {
    const auto push = [this](Index i, Index j, double x) {
      read_.rows.push_back(static_cast<Int>(i));
      read_.cols.push_back(static_cast<Int>(j));
      read_.values.push_back(x);
    };
    push(row, col, value);
    if (header_.symmetry == MarketSymmetry::General || row == col) return;
    push(col, row, header_.symmetry == MarketSymmetry::Skew ? -value : value);
  }

  const char* at_;
  const char* const end_;
  const MarketHeader header_;
  const csv::NumberReader numbers_{csv::Marks{'.', 0}};
  MarketEntries read_;
};

}  // namespace

MarketEntries readMarketEntries(const MarketLines& lines, MarketHeader header, MarketCursor cursor) {
  return Reader(lines.text, header, cursor).readAll();
}

}  // namespace eigenstat::core::sparse
