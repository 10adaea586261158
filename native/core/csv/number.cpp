#include "core/csv/number.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

namespace eigenstat::core::csv {
namespace {

bool consume(std::string_view& text, std::string_view prefix) {
  if (text.substr(0, prefix.size()) != prefix) return false;
  text.remove_prefix(prefix.size());
  return true;
}

bool equalsInAnyCase(std::string_view text, std::string_view lower) {
  return std::equal(text.begin(), text.end(), lower.begin(), lower.end(),
                    [](char a, char b) { return (a | 0x20) == b; });
}

bool consumeSeparator(std::string_view& text, char separator) {
  if (consume(text, {&separator, 1})) return true;
  if (separator == ' ') return consume(text, "\xc2\xa0") || consume(text, "\xe2\x80\xaf") || consume(text, "\xa0");
  return separator == '\'' && (consume(text, "\xe2\x80\x99") || consume(text, "\x92"));
}

}  // namespace

NumberReader::NumberReader(const Marks& marks)
    : point_(marks.decimal == ',' ? ',' : '.'),
      comma_(marks.decimal == '.' ? '.' : ','),
      thousands_(static_cast<char>(marks.thousands)) {}

const char* NumberReader::readExponent(const char* at, const char* end, Index& exponent) {
  // The exponent saturates at this, which is more than the digits of any cell could offset.
  constexpr Index kHuge = Index{1} << 40;
  const bool isNegative = at != end && *at == '-';
  if (at != end && (isNegative || *at == '+')) ++at;
  const char* const first = at;
  for (; at != end && isDigit(*at); ++at) exponent = std::min(exponent * 10 + (*at - '0'), kHuge);
  if (isNegative) exponent = -exponent;
  return at == first ? nullptr : at;
}

bool NumberReader::readAll(std::string_view text, Number& number) const {
  const char* const end = text.data() + text.size();
  return !text.empty() && readPrefix(text.data(), end, 0, number) == end;
}

/// Groups are of three digits, or of two before the last, as in India.
bool NumberReader::readGrouped(std::string_view text, Number& number) const {
  std::string joined;
  const auto takeDigits = [&] {
    const std::size_t count = std::find_if_not(text.begin(), text.end(), isDigit) - text.begin();
    joined += text.substr(0, count);
    text.remove_prefix(count);
    return count;
  };
  std::size_t group = takeDigits();
  if (group == 0 || group > 3 || joined[0] == '0' || !consumeSeparator(text, thousands_)) return false;
  do {
    group = takeDigits();
    if (group != 2 && group != 3) return false;
  } while (consumeSeparator(text, thousands_));
  if (group != 3 || !readAll(joined.append(text), number)) return false;
  number.form |= kReal;
  return true;
}

bool NumberReader::readAnyForm(std::string_view text, Number& number) const {
  while (consume(text, " ")) continue;
  while (!text.empty() && text.back() == ' ') text.remove_suffix(1);
  if (readAll(text, number)) return true;

  const bool isNegative = consume(text, "-") || consume(text, "\xe2\x88\x92");
  if (!isNegative) consume(text, "+");
  if (text.empty() || text[0] == '-' || text[0] == '+') return false;
  if (equalsInAnyCase(text, "inf") || equalsInAnyCase(text, "infinity")) {
    number = {std::numeric_limits<double>::infinity(), kReal};
  } else if (!(isNegative && readAll(text, number)) && !(thousands_ != 0 && readGrouped(text, number))) {
    return false;
  }
  if (isNegative) number = {-number.value, number.form | kLarge};
  return true;
}

}  // namespace eigenstat::core::csv
