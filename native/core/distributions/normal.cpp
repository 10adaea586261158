#include "core/distributions/normal.h"

#include <array>

namespace eigenstat::core::distributions {
namespace {

/// Beyond this, the tail nears underflow and its asymptotic series is exact.
constexpr double kFar = 35;

/// A quotient of two polynomials, highest powers first.
struct Rational {
  std::array<double, 8> numerator;
  std::array<double, 8> denominator;

  double timesAt(double factor, double x) const {
    double above = numerator[0];
    double below = denominator[0];
    for (std::size_t k = 1; k < numerator.size(); ++k) {
      above = above * x + numerator[k];
      below = below * x + denominator[k];
    }
    return factor * above / below;
  }
};

// Wichura, "Algorithm AS 241: The percentage points of the normal distribution" (1988).
constexpr Rational kCentre{{2509.0809287301226727, 33430.575583588128105, 67265.770927008700853, 45921.953931549871457,
                            13731.693765509461125, 1971.5909503065514427, 133.14166789178437745, 3.387132872796366608},
                           {5226.495278852854561, 28729.085735721942674, 39307.89580009271061, 21213.794301586595867,
                            5394.1960214247511077, 687.1870074920579083, 42.313330701600911252, 1}};
constexpr Rational kNearTail{
    {7.7454501427834140764e-4, 0.0227238449892691845833, 0.24178072517745061177, 1.27045825245236838258,
     3.64784832476320460504, 5.7694972214606914055, 4.6303378461565452959, 1.42343711074968357734},
    {1.05075007164441684324e-9, 5.475938084995344946e-4, 0.0151986665636164571966, 0.14810397642748007459,
     0.68976733498510000455, 1.6763848301838038494, 2.05319162663775882187, 1}};
constexpr Rational kFarTail{
    {2.01033439929228813265e-7, 2.71155556874348757815e-5, 0.0012426609473880784386, 0.026532189526576123093,
     0.29656057182850489123, 1.7848265399172913358, 5.4637849111641143699, 6.6579046435011037772},
    {2.04426310338993978564e-15, 1.4215117583164458887e-7, 1.8463183175100546818e-5, 7.868691311456132591e-4,
     0.0148753612908506148525, 0.13692988092273580531, 0.59983220655588793769, 1}};

/// The z > 1.4 whose upper tail has this log.
double tailQuantile(double logTail) {
  const double root = std::sqrt(-logTail);
  if (root <= 5) return kNearTail.timesAt(1, root - 1.6);
  if (root <= 27) return kFarTail.timesAt(1, root - 5);
  if (root == kInfinity) return root;
  // Wichura's fit covers only tails that a double can hold. Beyond it, iterate: each round gains at least three digits.
  double z = root / kRootHalf;
  for (int round = 0; round < 5; ++round) z = 2 * std::sqrt((std::log(scaledNormalTail(z)) - logTail) / 2);
  return z;
}

/// The leading 24 bits, whose products with one another are exact.
double leadingBits(double x) { return static_cast<float>(x); }

/// P(Z > z), for z below kFar.
double upperTail(double z) {
  const double u = z * kRootHalf;
  const double tail = std::erfc(u) / 2;
  if (!(z > 2)) return tail;
  // Correct for the rounding error of u, which the tail would magnify by z².
  constexpr double kHigh = 0.707106769084930419921875;
  constexpr double kLow = 1.2101617104478969e-8;
  const double high = leadingBits(z);
  const double rounding = (high * kHigh - u) + (z - high) * kHigh + z * kLow;
  return tail - tail * (2 * u * rounding);
}

}  // namespace

double normalDensity(double z) {
  if (!(std::abs(z) > 4 && std::abs(z) < 40)) return std::exp(-z * z / 2) / kRootTwoPi;
  const double high = leadingBits(z);
  return std::exp(-high * high / 2) * (std::exp((high - z) * (high + z) / 2) / kRootTwoPi);
}

double normalProbability(double z) { return z < -kFar ? normalTail(z).size.value() : upperTail(-z); }

Tail normalTail(double z) {
  const double distance = std::abs(z);
  return {z < 0, distance < kFar ? Scaled{0, upperTail(distance)} : Scaled{-z * (z / 2), scaledNormalTail(distance)}};
}

double scaledNormalTail(double z) {
  if (z < kFar) {
    const double u = z * kRootHalf;
    return std::erfc(u) * std::exp(u * u) / 2;
  }
  const double inverseSquare = 1 / (z * z);
  double sum = 1;
  for (int k = 13; k >= 1; k -= 2) sum = 1 - k * inverseSquare * sum;
  return sum / z / kRootTwoPi;
}

double normalQuantile(Probability p) {
  const double excess = p.isLog ? std::expm1(p.given + kLogTwo) / 2 : p.given - 0.5;
  if (std::abs(excess) <= 0.425) return kCentre.timesAt(p.isLower ? excess : 0 - excess, 0.180625 - excess * excess);
  const bool lower = p.isBelowMedian();
  const double z = tailQuantile(p.isLog ? p.log(lower) : std::log(p.value(lower)));
  return lower ? -z : z;
}

double normalQuantile(double p) { return p >= 0 && p <= 1 ? normalQuantile({p, true, false}) : kNaN; }

}  // namespace eigenstat::core::distributions
