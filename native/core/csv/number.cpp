#include "core/csv/number.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <iterator>
#include <limits>
#include <string>

namespace eigenstat::core::csv {
namespace {

/// 5²⁷ is the last power to fit 63 bits.
constexpr int kMostFives = 27;
constexpr auto kPowersOfFive = [] {
  std::array<std::uint64_t, kMostFives + 1> powers{1};
  for (int i = 1; i <= kMostFives; ++i) powers[i] = powers[i - 1] * 5;
  return powers;
}();

/// strtod rounds correctly, and without a decimal mark the locale cannot matter to it.
double roundText(std::string digits, Index exponent) {
  digits += 'e';
  digits += std::to_string(exponent);
  return std::strtod(digits.c_str(), nullptr);
}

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

double roundDigits(const char* first, const char* last, Index exponent) {
  while (first != last && (*first < '1' || *first > '9')) ++first;
  std::uint64_t digits = 0;
  Index count = 0;
  for (const char* at = first; at != last; ++at) {
    if (*at < '0' || *at > '9') continue;
    digits = digits * 10 + (*at - '0');
    ++count;
  }
  if (count <= 19) return roundDecimal(digits, exponent);
  std::string text;
  std::copy_if(first, last, std::back_inserter(text), [](char c) { return c >= '0' && c <= '9'; });
  return roundText(std::move(text), exponent);
}

double roundDecimal(std::uint64_t digits, Index exponent) {
  if (digits == 0) return 0;
#ifdef __SIZEOF_INT128__
  // 10ⁿ is 5ⁿ 2ⁿ, and the power of two is exact. So only the conversion of an integer rounds.
  __extension__ using Wide = unsigned __int128;
  if (exponent >= 0 && exponent <= kMostFives) {
    return std::ldexp(static_cast<double>(Wide{digits} * kPowersOfFive[exponent]), static_cast<int>(exponent));
  }
  if (exponent < 0 && exponent >= -kMostFives) {
    const std::uint64_t divisor = kPowersOfFive[-exponent];
    // Gives a quotient of 62 or 63 bits, whose last can stand for the remainder.
    const int shift = 62 + __builtin_clzll(digits) - __builtin_clzll(divisor);
    const Wide dividend = Wide{digits} << shift;
    const auto quotient = static_cast<std::uint64_t>(dividend / divisor);
    const bool isInexact = Wide{quotient} * divisor != dividend;
    const std::uint64_t scaleBits = static_cast<std::uint64_t>(1023 + exponent - shift) << 52;
    double scale;
    std::memcpy(&scale, &scaleBits, sizeof scale);
    return static_cast<double>(static_cast<std::int64_t>(quotient | isInexact)) * scale;
  }
#endif
  return roundText(std::to_string(digits), exponent);
}

NumberReader::NumberReader(const Marks& marks)
    : point_(marks.decimal == ',' ? ',' : '.'),
      comma_(marks.decimal == '.' ? '.' : ','),
      thousands_(static_cast<char>(marks.thousands)) {}

const char* NumberReader::readExponent(const char* at, const char* end, Index& exponent) {
  // Beyond what the digits of any cell could make up for.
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
