#include "core/distributions/special.h"

#include <array>
#include <utility>

namespace eigenstat::core::distributions {
namespace {

/// The coefficients of 1/x, 1/x³, … in Stirling's series (DLMF 5.11.1).
constexpr std::array kStirling{1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360};

double stirlingSeries(double x) {
  const double inverse = 1 / x;
  double sum = 0;
  for (auto term = kStirling.rbegin(); term != kStirling.rend(); ++term) sum = sum * (inverse * inverse) + *term;
  return sum * inverse;
}

/// stirlingError of 1 to 14, which counts ask for most.
constexpr std::array kWholeStirlingErrors{
    0.08106146679532726,  0.0413406959554093,  0.02767792568499834,  0.020790672103765093, 0.016644691189821193,
    0.013876128823070748, 0.01189670994589177, 0.010411265261972096, 0.009255462182712733, 0.00833056343336287,
    0.007573675487951841, 0.00694284010720953, 0.006408994188004207, 0.0059513701127588475};

}  // namespace

double excessOverLog1p(double x) {
  // log(1 + x) is 2 atanh v, and x less the first term of that series is x v.
  const double v = x / (2 + x);
  const double square = v * v;
  const double fourth = square * square;
  double even = 0;
  double odd = 0;
  for (int k = 31; k >= 3; k -= 4) {
    even = even * fourth + 1.0 / k;
    odd = odd * fourth + 1.0 / (k + 2);
  }
  return v * (x - 2 * square * (even + square * odd));
}

double stirlingError(double x) {
  if (x >= kMinForStirling) return stirlingSeries(x);
  if (x >= 1 && x == std::floor(x)) return kWholeStirlingErrors[static_cast<std::size_t>(x) - 1];
  return logGamma(x) - (x - 0.5) * std::log(x) + x - kLogRootTwoPi;
}

double logGamma(double x) {
  if (x < kEpsilon) return -std::log(x);
  // Not lgamma, which writes a global.
  if (x < kMinForStirling) return std::log(std::tgamma(x));
  return (x - 0.5) * std::log(x) - x + kLogRootTwoPi + stirlingSeries(x);
}

double logGammaRatio(double x, double step) {
  if (!(x > 0)) return kNaN;
  double shift = 0;
  if (x < 1) {
    shift = step < x ? std::log1p(step / x) : logQuotient(x + step, x);
    ++x;
  }
  // Shift x up to where Stirling's series holds. `growth` is the product of 1 + step / x along the way, minus 1.
  double growth = 0;
  for (; x < kMinForStirling; ++x) growth += step / x * (1 + growth);

  // Each term of the series changes by a factor of ratioⁿ, and 1 − ratioⁿ is (1 − ratio)(1 + ratio + …).
  const double ratio = x / (x + step);
  double geometric = 1;
  double power = 1 / x;
  double series = 0;
  for (const double coefficient : kStirling) {
    series += coefficient * power * geometric;
    geometric = 1 + ratio * (1 + ratio * geometric);
    power /= x * x;
  }
  const double relative = step / x;
  const double leading = relative <= 0.5 ? -x * excessOverLog1p(relative) : x * std::log1p(relative) - step;
  return leading - std::log1p(relative) / 2 + step * std::log(x + step) - series * step / (x + step) -
         std::log1p(growth) - shift;
}

double logBeta(double a, double b) {
  if (a < b) std::swap(a, b);
  if (a < kMinForStirling) return logGamma(a) + logGamma(b) - logGamma(a + b);
  // The logs of the two large gammas would cancel, so their difference is expanded instead.
  return logGamma(b) + b - b * std::log(a + b) - (a - 0.5) * std::log1p(b / a) + stirlingSeries(a) -
         stirlingSeries(a + b);
}

double logPoissonDensity(double x, double mean) {
  if (x == 0 || mean == kInfinity) return -mean;
  if (x < 1) return x * std::log(mean) - mean - logGamma(x + 1);
  return -halfDeviance(x, mean - x, [&] { return logQuotient(mean, x); }) - std::log(x) / 2 - kLogRootTwoPi -
         stirlingError(x);
}

double logBinomialDensity(double successes, double failures, double p, double q) {
  const auto logOf = [](double share, double rest) { return share < 0.5 ? std::log(share) : std::log1p(-rest); };
  if (successes == 0) return failures == 0 ? 0 : failures * logOf(q, p);
  if (failures == 0) return successes * logOf(p, q);
  const double trials = successes + failures;
  const auto part = [trials](double count, double gap, double share) {
    return halfDeviance(count, gap, [&] {
      return share >= kMinNormal ? logQuotient(trials * share, count) : std::log(share) + logQuotient(trials, count);
    });
  };
  const double gap = gapFromMean(successes, failures, p, q);
  const double variance = successes < failures ? successes * (failures / trials) : failures * (successes / trials);
  return stirlingError(trials) - stirlingError(successes) - stirlingError(failures) - part(successes, gap, p) -
         part(failures, -gap, q) - std::log(variance) / 2 - kLogRootTwoPi;
}

}  // namespace eigenstat::core::distributions
