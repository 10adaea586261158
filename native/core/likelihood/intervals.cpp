#include "core/likelihood/intervals.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/distributions/normal.h"

namespace eigenstat::core {
namespace {

using distributions::normalDensity;
using distributions::normalProbability;

/// Below this, Φ nears underflow, and a few terms of Laplace's continued fraction give full precision.
constexpr double kFarNormalTail = -20;

/// The probability is F(a) · F(−b) · (1 − e^−width).
IntervalLikelihood logisticInterval(double b, double a, const IntervalWidth& width) {
  const double oddsA = std::exp(-std::abs(a));
  const double oddsB = std::exp(-std::abs(b));
  const double likelierA = 1 / (1 + oddsA);
  const double likelierB = 1 / (1 + oddsB);
  const double repulsion = width.decay / width.share;
  return {std::min(a, 0.0) - std::max(b, 0.0) - std::log1p(oddsA + oddsB + oddsA * oddsB) + width.logShare,
          (a > 0 ? oddsA : 1) * likelierA + repulsion,
          (b < 0 ? oddsB : 1) * likelierB + repulsion,
          oddsA * likelierA * likelierA,
          oddsB * likelierB * likelierB,
          repulsion * (1 + repulsion)};
}

/// Φ(−x) / φ(x), for a large x.
double millsRatio(double x) {
  double fraction = x;
  for (int k = 12; k > 0; --k) fraction = x + k / fraction;
  return 1 / fraction;
}

/// For an interval whose middle is not above 0.
IntervalLikelihood lowerNormalInterval(double b, double a, double width) {
  const bool isOpen = std::isinf(b);
  double logProbability;
  double u;
  double v;
  if (a > kFarNormalTail) {
    const double below = isOpen ? 0 : normalProbability(b);
    const double tail = normalProbability(-std::abs(a));
    const double probability = a > 0 ? 1 - (tail + below) : tail - below;
    logProbability = a > 0 ? std::log1p(-(tail + below)) : std::log(probability);
    u = normalDensity(a) / probability;
    v = isOpen ? 0 : normalDensity(b) / probability;
  } else {
    const double densityRatio = std::exp(width * (a + b) / 2);
    u = 1 / (millsRatio(-a) - densityRatio * millsRatio(-b));
    v = u * densityRatio;
    logProbability = std::log(normalDensity(0) / u) - a * a / 2;
  }
  return {logProbability, u, v, u * (u - v + a), isOpen ? 0 : v * (v - u - b), u * v};
}

IntervalLikelihood normalInterval(double b, double a, double width) {
  if (!(a + b > 0)) return lowerNormalInterval(b, a, width);
  IntervalLikelihood mirrored = lowerNormalInterval(-a, -b, width);
  std::swap(mirrored.upperSlope, mirrored.lowerSlope);
  std::swap(mirrored.upperCurvature, mirrored.lowerCurvature);
  return mirrored;
}

/// The probability is that of surviving to b, exp(−eᵇ), times that of then failing under the hazard eᵃ − eᵇ.
IntervalLikelihood extremeValueInterval(double b, double a, const IntervalWidth& width) {
  const double before = std::exp(b);
  const double hazard = std::exp(a) * width.share;
  if (hazard > 700) return {-before, 0, before, 0, before, 0};
  double logFailure;
  // 1 − hazard / (e^hazard − 1)
  double shortfall;
  double ratio;
  if (hazard < 1e-4) {
    logFailure = a + width.logShare - hazard / 2 + hazard * hazard / 24;
    shortfall = hazard / 2 - hazard * hazard / 12;
    ratio = 1 - shortfall;
  } else {
    const double odds = 1 / std::expm1(hazard);
    logFailure = -std::log1p(odds);
    ratio = hazard * odds;
    shortfall = 1 - ratio;
  }
  const double u = ratio / width.share;
  const double v = before + u * width.decay;
  return {logFailure - before, u, v, u * (hazard - shortfall), v * shortfall, u * v};
}

}  // namespace

IntervalWidth::IntervalWidth(double distance)
    : width(distance),
      decay(std::exp(-distance)),
      share(-std::expm1(-distance)),
      logShare(distance < 1 ? std::log(share) : std::log1p(-decay)) {}

IntervalLikelihood intervalOf(OrdinalLink link, double lower, double upper, const IntervalWidth& width) {
  if (link == OrdinalLink::Logit) return logisticInterval(lower, upper, width);
  if (link == OrdinalLink::Probit) return normalInterval(lower, upper, width.width);
  return extremeValueInterval(lower, upper, width);
}

}  // namespace eigenstat::core
