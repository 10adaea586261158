#include "core/stats/distributions.h"

#include <cmath>

#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kLogRootTwoPi = 0.91893853320467274178;
constexpr double kLeastForStirling = 15;
/// The expansions take about √df terms at worst.
constexpr int kMostTerms = 1 << 20;

/// log Γ(x) less Stirling's (x − ½) log x − x + log √(2π), for a large x.
double stirlingError(double x) {
  const double s = 1 / (x * x);
  return (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s * (1.0 / 1188 - s * 691 / 360360))))) / x;
}

double logGamma(double x) {
  // Not lgamma, which writes a global.
  if (x < kLeastForStirling) return std::log(std::tgamma(x));
  return (x - 0.5) * std::log(x) - x + kLogRootTwoPi + stirlingError(x);
}

/// Where one argument is large, the logs of its two gammas would cancel, so their difference is expanded instead.
double logBeta(double a, double b) {
  if (a < b) std::swap(a, b);
  if (a < kLeastForStirling) return logGamma(a) + logGamma(b) - logGamma(a + b);
  return logGamma(b) + b - b * std::log(a + b) - (a - 0.5) * std::log1p(b / a) + stirlingError(a) -
         stirlingError(a + b);
}

struct Term {
  double numerator;
  double denominator;
};

/// first + a₁ / (b₁ + a₂ / (b₂ + …)), by Lentz's method.
template <class Terms>
double continuedFraction(double first, const Terms& term) {
  const auto nonzero = [](double x) { return x == 0 ? 1e-300 : x; };
  double value = nonzero(first);
  double c = value;
  double d = 0;
  for (int m = 1; m < kMostTerms; ++m) {
    const auto [a, b] = term(m);
    d = 1 / nonzero(b + a * d);
    c = nonzero(b + a / c);
    value *= c * d;
    if (!(std::abs(c * d - 1) > kEpsilon)) break;
  }
  return value;
}

/// log Iₓ(a, b) at x = 1 / (1 + odds), which must lie below the mean. The fraction of DiDonato and Morris (1992) takes
/// x and 1 − x apart, and so does not cancel where a is huge.
double logLowerBeta(double odds, double a, double b) {
  const double x = 1 / (1 + odds);
  const double y = 1 / (1 + 1 / odds);
  const double lambda = a * y - b * x;
  const double fraction = continuedFraction(a * (lambda + 1) / (a + 1), [&](double m) {
    const double share = m * (b - m) * x / (a + 2 * m - 1);
    return Term{(a + m - 1) * (a + b + m - 1) * x * share / (a + 2 * m - 1),
                m + share + (a + m) * (lambda + 1 + m * (1 + y)) / (a + 2 * m + 1)};
  });
  return -a * std::log1p(odds) - b * std::log1p(1 / odds) - logBeta(a, b) - std::log(fraction);
}

double logComplement(double logP) { return std::log1p(-std::exp(logP)); }

}  // namespace

double logPoissonDensity(double x, double mean) {
  if (x == 0) return -mean;
  if (x < kLeastForStirling) return x * std::log(mean) - mean - logGamma(x + 1);
  // Those three terms cancel for a large x, so Stirling's leading ones are taken out by hand, as in Loader (2000).
  const double gap = (mean - x) / x;
  const double logRatio = gap > -0.5 ? std::log1p(gap) : std::log(mean / x);
  return x * (logRatio - gap) - std::log(x) / 2 - kLogRootTwoPi - stirlingError(x);
}

double logFTail(double f, double df1, double df2) {
  if (!(df1 > 0 && df2 > 0) || std::isnan(f)) return kNaN;
  const double odds = df1 * f / df2;
  if (odds < 1e-300) return 0;
  if (odds == kInfinity) return -kInfinity;
  return f > 1 ? logLowerBeta(odds, df2 / 2, df1 / 2) : logComplement(logLowerBeta(1 / odds, df1 / 2, df2 / 2));
}

double logChiSquareTail(double x, double df) {
  if (!(df > 0) || std::isnan(x)) return kNaN;
  if (x <= 0) return 0;
  if (x == kInfinity) return -kInfinity;
  const double a = df / 2;
  const double half = x / 2;
  const double logFactor = a * std::log(half) - half - logGamma(a);
  if (half > a + 1) {
    return logFactor -
           std::log(continuedFraction(half + 1 - a, [&](double m) { return Term{m * (a - m), half + 2 * m + 1 - a}; }));
  }
  double term = 1 / a;
  double sum = term;
  for (int m = 1; m < kMostTerms && term > sum * kEpsilon; ++m) sum += term *= half / (a + m);
  return logComplement(logFactor + std::log(sum));
}

double normalProbability(double z) { return std::erfc(-z * M_SQRT1_2) / 2; }

double normalDensity(double z) { return std::exp(-z * z / 2 - kLogRootTwoPi); }

double normalQuantile(double p) {
  if (!(p >= 0 && p <= 1)) return kNaN;
  if (p > 0.5) return -normalQuantile(1 - p);
  if (p == 0 || p == 0.5) return p == 0 ? -kInfinity : 0;
  // Abramowitz and Stegun's 26.2.22 is good to 0.003, and each of Halley's steps triples the digits.
  const double t = std::sqrt(-2 * std::log(p));
  double z = (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t)) - t;
  for (int step = 0; step < 3; ++step) {
    const double excess = p > 0.25 ? std::erf(z * M_SQRT1_2) / 2 - (p - 0.5) : normalProbability(z) - p;
    const double newton = excess / normalDensity(z);
    z -= newton / (1 + z * newton / 2);
  }
  return z;
}

double criticalT(double alpha, double df) {
  if (!(alpha > 0 && alpha <= 1 && df > 0)) return kNaN;
  // Newton's method on the log of the tails against log t, which is concave, so it cannot fail from either side.
  double t = -normalQuantile(alpha / 2);
  for (int step = 0; step < 100 && t > 0; ++step) {
    const double logTails = logFTail(t * t, 1, df);
    const double logDensity = -(df + 1) / 2 * std::log1p(t * t / df) - std::log(df) / 2 - logBeta(df / 2, 0.5);
    const double change = (logTails - std::log(alpha)) / (2 * t * std::exp(logDensity - logTails));
    t *= std::exp(change);
    if (!(std::abs(change) > 1e-10)) break;
  }
  return t;
}

}  // namespace eigenstat::core
