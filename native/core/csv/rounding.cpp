// After Eisel and Lemire (Lemire, "Number parsing at a gigabyte per second", 2021): one product with the leading bits
// of a power of ten settles nearly every number. The C library gets the few that lie too near the middle of two
// doubles.
#include "core/csv/rounding.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <iterator>
#include <string>

#include "core/runtime/platform/intrinsics.h"

namespace eigenstat::core::csv {
namespace {

constexpr int kMaxDigits = 19;

// Beyond these powers of ten, no such digits give a normal double.
constexpr int kMinPower = -326;
constexpr int kGreatestPower = 308;

/// A number rounded down to leading × 2^exponent, where the top bit of `leading` is set.
struct Truncated {
  std::uint64_t leading;
  int exponent;
};

/// Just enough of a long integer to work out the table of powers.
class LongInteger {
 public:
  constexpr explicit LongInteger(int powerOfTwo) { limbs_[powerOfTwo / 32] = 1u << powerOfTwo % 32; }

  constexpr void multiplyByFive() {
    std::uint64_t carry = 0;
    for (std::uint32_t& limb : limbs_) {
      carry += std::uint64_t{limb} * 5;
      limb = static_cast<std::uint32_t>(carry);
      carry >>= 32;
    }
  }

  constexpr void divideByFive() {
    std::uint64_t rest = 0;
    for (int i = kLimbs - 1; i >= 0; --i) {
      rest = rest % 5 << 32 | limbs_[i];
      limbs_[i] = static_cast<std::uint32_t>(rest / 5);
    }
  }

  /// This integer, which must be at least 2⁶⁴, times 2^exponent.
  constexpr Truncated truncated(int exponent) const {
    int top = kLimbs - 1;
    while (limbs_[top] == 0) --top;
    const std::uint64_t upper = std::uint64_t{limbs_[top]} << 32 | limbs_[top - 1];
    const int shift = platform::leadingZeros(upper);
    return {upper << shift | std::uint64_t{limbs_[top - 2]} << shift >> 32, exponent + 32 * (top - 1) - shift};
  }

 private:
  static constexpr int kLimbs = 27;
  std::uint32_t limbs_[kLimbs] = {};
};

constexpr auto kPowersOfTen = [] {
  std::array<Truncated, kGreatestPower - kMinPower + 1> powers{};
  LongInteger product(64);
  for (int power = 0; power <= kGreatestPower; ++power, product.multiplyByFive()) {
    powers[power - kMinPower] = product.truncated(power - 64);
  }
  // 5³²⁶ has 757 bits.
  constexpr int kDividendBits = 832;
  LongInteger quotient(kDividendBits);
  for (int power = -1; power >= kMinPower; --power) {
    quotient.divideByFive();
    powers[power - kMinPower] = quotient.truncated(power - kDividendBits);
  }
  return powers;
}();

/// The double nearest to digits × 10^exponent, or 0 where that is in doubt or is not normal. `digits` is not 0.
double roundQuickly(std::uint64_t digits, Index exponent) {
  if (exponent < kMinPower || exponent > kGreatestPower) return 0;
  const Truncated& power = kPowersOfTen[exponent - kMinPower];
  const int shift = platform::leadingZeros(digits);
  // Halved, since a signed integer converts faster. No power starts with so many ones that adding 2 would overflow.
  const auto below = static_cast<std::int64_t>(platform::highProduct(digits << shift, power.leading) >> 1);
  // The truncation error is under 2, so the result is certain if `below` and `below + 2` round to the same double.
  double value = static_cast<double>(below);
  if (value != static_cast<double>(below + 2)) return 0;

  std::uint64_t bits;
  std::memcpy(&bits, &value, sizeof bits);
  const std::int64_t scale = power.exponent + 65 - shift;
  const std::int64_t biased = static_cast<std::int64_t>(bits >> 52) + scale;
  // Just under the least normal number, doubles lie further apart than 53 bits would put them.
  if (biased < 2 || biased > 2046) return 0;
  bits += static_cast<std::uint64_t>(scale) << 52;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

/// strtod rounds correctly, and without a decimal mark the locale cannot matter to it.
double roundText(std::string digits, Index exponent) {
  digits += 'e';
  digits += std::to_string(exponent);
  return std::strtod(digits.c_str(), nullptr);
}

bool isDigit(char c) { return c >= '0' && c <= '9'; }

}  // namespace

double roundDigits(const char* first, const char* last, Index exponent) {
  while (first != last && (*first < '1' || *first > '9')) ++first;
  std::uint64_t leading = 0;
  Index count = 0;
  for (const char* at = first; at != last; ++at) {
    if (isDigit(*at) && ++count <= kMaxDigits) leading = leading * 10 + (*at - '0');
  }
  if (count <= kMaxDigits) return roundDecimal(leading, exponent);
  // The number lies between these two.
  const Index ofLeading = exponent + count - kMaxDigits;
  const double value = roundQuickly(leading, ofLeading);
  if (value != 0 && value == roundQuickly(leading + 1, ofLeading)) return value;
  std::string text;
  std::copy_if(first, last, std::back_inserter(text), isDigit);
  return roundText(std::move(text), exponent);
}

double roundDecimal(std::uint64_t digits, Index exponent) {
  if (digits == 0) return 0;
  const double value = roundQuickly(digits, exponent);
  return value != 0 ? value : roundText(std::to_string(digits), exponent);
}

}  // namespace eigenstat::core::csv
