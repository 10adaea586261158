#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

#include "core/csv/rounding.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/views.h"

namespace eigenstat::core::csv {

/// What a number's spelling tells about its column, as bits. lib/native/csv-kernels.ts has the same list.
enum Form : std::int32_t {
  kPoint = 1,
  kComma = 2,
  /// The mark cannot be a thousands separator, as it could in 1.234.
  kSurePoint = 4,
  kSureComma = 8,
  /// More than a sign and digits.
  kReal = 16,
  /// Digits that a double would not keep: a leading zero, or more than 15.
  kIdentifier = 32,
  /// An integer outside 0 to kLargestCode.
  kLarge = 64,
};

inline constexpr std::int32_t kPlainDecimal = kReal | kPoint | kSurePoint;

/// A limit for integers that may be category codes: above most species' chromosome counts, and most rating scales.
inline constexpr std::uint64_t kLargestCode = 50;

struct Number {
  double value;
  std::int32_t form;
};

/// Characters are ASCII codes.
struct Marks {
  /// 0 takes a point or a comma alike.
  Index decimal;
  /// 0 for none. A space also stands for the no-break spaces, and an apostrophe for ’.
  Index thousands;
};

/// Reads decimal numbers, correctly rounded and whatever the locale.
class NumberReader {
 public:
  explicit NumberReader(const Marks& marks);

  /// Reads the number that starts at `at`, and gives where it stops, or null. `delimiter` is no decimal mark here.
  const char* readPrefix(const char* at, const char* end, char delimiter, Number& number) const {
    if (at == end) return nullptr;
    const bool isNegative = *at == '-';
    at += isNegative | (*at == '+');
    const char* const first = at;
    std::uint64_t digits = 0;
    for (; at != end && isDigit(*at); ++at) digits = digits * 10 + (*at - '0');
    const Index whole = at - first;
    Index decimals = 0;
    std::int32_t form = 0;
    if (at != end && (*at == point_ || *at == comma_) && *at != delimiter) {
      const std::int32_t mark = *at == '.' ? kPoint : kComma;
      const char* const fraction = ++at;
      at = readDigits(at, end, digits);
      decimals = at - fraction;
      if (decimals == 0 && mark == kComma) return nullptr;
      const bool couldGroup = decimals == 3 && whole >= 1 && whole <= 3 && *first != '0';
      form = kReal | mark | (couldGroup ? 0 : mark * kSurePoint);
    }
    if (whole + decimals == 0) return nullptr;
    const char* const last = at;
    Index exponent = 0;
    if (at != end && (*at | 0x20) == 'e') {
      at = readExponent(at + 1, end, exponent);
      if (!at) return nullptr;
      form |= kReal | (form & (kPoint | kComma)) * kSurePoint;
    }
    if (form == 0) {
      if (whole > 15 || (whole > 1 && *first == '0' && !isNegative)) form = kIdentifier;
      if (isNegative | (digits > kLargestCode)) form |= kLarge;
    }
    exponent -= decimals;
    const double size = whole + decimals > 19 ? roundDigits(first, last, exponent) : nearest(digits, exponent);
    number = {size * kSigns[isNegative], form};
    return at;
  }

  /// readPrefix for the commonest case: up to 19 digits with a point among them. It does not look for an exponent, and
  /// the form is within kPlainDecimal. Null for anything else, and near `end`.
  static const char* readPlainDecimal(const char* at, const char* end, double& value) {
    constexpr Index kMaxDigits = 19;
    if (end - at <= kMaxDigits + 2) return nullptr;
    const bool isNegative = *at == '-';
    at += isNegative;
    const char* const first = at;
    std::uint64_t digits = 0;
    for (; at - first < kMaxDigits && isDigit(*at); ++at) digits = digits * 10 + (*at - '0');
    if (*at != '.' || at == first) return nullptr;
    const char* const fraction = at + 1;
    at = readDigits(fraction, end, digits);
    if (at - first > kMaxDigits + 1) return nullptr;
    value = nearest(digits, fraction - at) * kSigns[isNegative];
    return at;
  }

  /// Reads a whole cell, which may also be padded, be an infinity, or have thousands separators or a Unicode minus.
  bool readCell(std::string_view text, Number& number) const {
    // Reject most words by their first letter, since the only number that starts with a letter is an infinity.
    const char letter = text.empty() ? 'a' : static_cast<char>(text[0] | 0x20);
    return (letter < 'a' || letter > 'z' || letter == 'i') && readAnyForm(text, number);
  }

 private:
  static constexpr double kSigns[] = {1, -1};
  static constexpr double kPowersOfTen[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                            1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  static constexpr std::uint32_t kScales[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};

  static bool isDigit(char c) { return c >= '0' && c <= '9'; }

  /// roundDecimal, without a call in the usual case.
  static double nearest(std::uint64_t digits, Index exponent) {
    if (digits > std::uint64_t{1} << 53 || exponent > 0 || exponent < -22) return roundDecimal(digits, exponent);
    // Both are exact, so the division rounds once (Clinger, 1990).
    return static_cast<double>(static_cast<std::int64_t>(digits)) / kPowersOfTen[-exponent];
  }

  /// The value of eight digits, one per byte with the first lowest. Three steps merge pairs, then fours, then all
  /// eight.
  static std::uint64_t joinDigits(std::uint64_t word) {
    word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
    word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
    return (word * 10000 + (word >> 32)) & 0xffffffff;
  }

  /// Appends a run of digits to `digits`, which wraps round past 19 of them.
  static const char* readDigits(const char* at, const char* end, std::uint64_t& digits) {
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    while (end - at >= 8) {
      std::uint64_t word;
      std::memcpy(&word, at, 8);
      word ^= 0x3030303030303030;
      // Sets the top bit of each byte above 9. A carry can spoil only the bytes after the first such.
      const std::uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
      if (others != 0) {
        const int count = platform::trailingZeros(others) / 8;
        digits = digits * kScales[count] + joinDigits(word << 8 << (56 - 8 * count));
        return at + count;
      }
      digits = digits * kScales[8] + joinDigits(word);
      at += 8;
    }
#endif
    for (; at != end && isDigit(*at); ++at) digits = digits * 10 + (*at - '0');
    return at;
  }

  static const char* readExponent(const char* at, const char* end, Index& exponent);
  bool readAnyForm(std::string_view text, Number& number) const;
  bool readAll(std::string_view text, Number& number) const;
  bool readGrouped(std::string_view text, Number& number) const;

  /// The two are the same where only one mark is allowed.
  const char point_;
  const char comma_;
  const char thousands_;
};

}  // namespace eigenstat::core::csv
