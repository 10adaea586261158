#pragma once

#include <cmath>
#include <limits>

// The logs of gamma functions, in forms that do not cancel.
namespace eigenstat::core::distributions {

inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kLargest = std::numeric_limits<double>::max();
inline constexpr double kMinNormal = std::numeric_limits<double>::min();
inline constexpr double kLogTwo = 0.69314718055994530942;
inline constexpr double kLogRootTwoPi = 0.91893853320467274178;
inline constexpr double kRootTwoPi = 2.5066282746310005024;
inline constexpr double kRootHalf = 0.70710678118654752440;
/// From here on, Stirling's series is exact to a double.
inline constexpr double kMinForStirling = 15;

inline bool isNormal(double x) { return x >= kMinNormal && x <= kLargest; }

/// log(x / y), even where the quotient would overflow or underflow.
inline double logQuotient(double x, double y) {
  const double quotient = x / y;
  return isNormal(quotient) ? std::log(quotient) : std::log(x) - std::log(y);
}

/// log(1 − eˣ), for x ≤ 0.
inline double logComplement(double x) { return x > -kLogTwo ? std::log(-std::expm1(x)) : std::log1p(-std::exp(x)); }

/// x − log(1 + x), for |x| ≤ ½.
double excessOverLog1p(double x);

/// x log(x / mean) + mean − x, which is half of a Poisson deviance. `gap` is mean − x, which the caller may know more
/// exactly than the mean. `logRatio()` gives log(mean / x), and is called only where the gap is wide.
template <class LogRatio>
double halfDeviance(double x, double gap, const LogRatio& logRatio) {
  return std::abs(gap) <= x / 2 ? x * excessOverLog1p(gap / x) : gap - x * logRatio();
}

/// (a + b) x − a, where y = 1 − x and the smaller of the two is exact. Large shapes use fma, since rounding the
/// products in b x − a y would give a tail a relative error proportional to the square root of the shapes.
inline double gapFromMean(double a, double b, double x, double y) {
  if (!(a > 100 && b > 100)) return b * x - a * y;
  const double sum = a + b;
  const double lost = a > b ? b - (sum - a) : a - (sum - b);
  return x <= y ? std::fma(sum, x, -a) + lost * x : -std::fma(sum, y, -b) - lost * y;
}

/// log Γ(x) less Stirling's (x − ½) log x − x + log √(2π), for x > 0.
double stirlingError(double x);
/// log Γ(x), for x > 0.
double logGamma(double x);
/// log Γ(x + step) − log Γ(x), to its relative precision however small the step is.
double logGammaRatio(double x, double step);
double logBeta(double a, double b);

/// log(meanˣ e^−mean / Γ(x + 1)), for any x ≥ 0, whole or not. It is the saddle-point form of Loader (2000).
double logPoissonDensity(double x, double mean);
/// The same for so many successes and failures, whose probabilities are p and q = 1 − p.
double logBinomialDensity(double successes, double failures, double p, double q);

}  // namespace eigenstat::core::distributions
