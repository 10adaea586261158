#pragma once

#include <algorithm>

#include "core/distributions/special.h"

namespace eigenstat::core::distributions {

/// Far more terms than any series or continued fraction needs in the region where it is used.
inline constexpr int kMaxTerms = 2000;

struct FractionTerm {
  double numerator;
  double denominator;
};

/// first + a₁ / (b₁ + a₂ / (b₂ + …)), where term(m) gives aₘ and bₘ. It uses the forward recurrence, which needs no
/// division in the loop.
template <class Terms>
double continuedFraction(double first, const Terms& term) {
  const double unit = std::max(first, 1.0);
  const double inverse = 1 / unit;
  double above = first * inverse, aboveBefore = 1;
  double below = 1, belowBefore = 0;
  // The difference of the last two approximants, times their denominators.
  double difference = 1;
  for (int m = 1; m < kMaxTerms; ++m) {
    const FractionTerm next = term(m);
    const double a = next.numerator * inverse * inverse;
    const double b = next.denominator * inverse;
    const double newAbove = b * above + a * aboveBefore;
    const double newBelow = b * below + a * belowBefore;
    aboveBefore = above, belowBefore = below;
    above = newAbove, below = newBelow;
    difference *= a;
    if (!(std::abs(difference) > kEpsilon / 8 * std::abs(above * belowBefore))) break;
    if (std::abs(below) > 0x1p256) {
      for (double* part : {&above, &aboveBefore, &below, &belowBefore}) *part *= 0x1p-256;
      difference *= 0x1p-512;
    }
  }
  return above / below * unit;
}

}  // namespace eigenstat::core::distributions
