#include "core/distributions/studentised_range.h"

#include "core/distributions/inversion.h"
#include "core/distributions/normal.h"

namespace eigenstat::core::distributions {
namespace {

/// With more degrees of freedom, the denominator is 1 to within rounding.
constexpr double kMaxDf = 1e20;
constexpr std::size_t kMaxRemembered = 1 << 14;

double logNormalDensity(double z) { return -z * z / 2 - kLogRootTwoPi; }

/// log P(|Z − middle| < width / 2)
double logNormalInterval(double middle, double width, double logWidth) {
  const double distance = std::abs(middle);
  const double radius = width / 2;
  if (width * (1 + distance) < 0.25) {
    // The two tails would cancel. The density's derivatives are Hermite polynomials.
    double even = 1, odd = distance, power = 1, sum = 0;
    for (int n = 2; n <= 12; n += 2) {
      even = distance * odd - (n - 1) * even;
      odd = distance * even - n * odd;
      power *= radius * radius / (n * (n + 1));
      sum += even * power;
    }
    return logNormalDensity(distance) + logWidth + std::log1p(sum);
  }
  const double beyond = normalProbability(-distance - radius);
  if (distance < radius) return std::log1p(-beyond - normalProbability(distance - radius));
  return std::log(normalProbability(radius - distance) - beyond);
}

/// P(range ≤ width): the largest value is z, and the others lie within the width below it.
Scaled rangeBelow(double count, double width, double logWidth) {
  const auto logF = [&](double middle) {
    return logNormalDensity(middle + width / 2) + (count - 1) * logNormalInterval(middle, width, logWidth);
  };
  return integrateSmooth(logF, 0, 1).times(count);
}

/// P(range > width): the largest value is z, and not all of the others lie within the width below it.
Scaled rangeAbove(double count, double width) {
  if (width > 60) {
    // For so wide a range, the chance that two pairs both exceed it is negligible, so add up the pairs' chances.
    const Scaled onePair = normalTail(width * kRootHalf).size;
    return {onePair.log() + std::log(count) + std::log(count - 1)};
  }
  const auto logF = [&](double z) {
    const double logBelow = normalTail(z).log(true);
    const double logShare = normalTail(z - width).log(true) - logBelow;
    const double logAny =
        logShare < -600 ? std::log(count - 1) + logShare : logComplement((count - 1) * std::log1p(-std::exp(logShare)));
    return logNormalDensity(z) + (count - 1) * logBelow + logAny;
  };
  return integrateSmooth(logF, width / 2, 0.5).times(count);
}

}  // namespace

StudentisedRange::StudentisedRange(double count, double df)
    : count_(count),
      df_(df),
      logTypical_(std::log(2 * normalQuantile({-0.75 / count, true, true}))),
      scale_(std::min(df, kMaxDf)) {}

Tail StudentisedRange::rangeTail(double logRange) const {
  if (const auto found = known_.find(logRange); found != known_.end()) return found->second;
  if (known_.size() == kMaxRemembered) known_.clear();
  const double range = std::exp(logRange);
  const bool lower = logRange < logTypical_;
  const Tail tail{lower, lower ? rangeBelow(count_, range, logRange) : rangeAbove(count_, range)};
  known_.emplace(logRange, tail);
  return tail;
}

Scaled StudentisedRange::side(double logQ, bool lower) const {
  const auto logF = [&](double logRange) { return scale_.log(logRange - logQ) + rangeTail(logRange).log(lower); };
  const double guess = lower ? logQ : std::min(logQ, logTypical_ + std::log(df_) / 2);
  return integrateSmooth(logF, guess, scale_.width());
}

Tail StudentisedRange::tail(double q) const {
  if (q <= 0 || q == kInfinity) return outside(q <= 0);
  const double logQ = std::log(q);
  if (df_ > kMaxDf) return rangeTail(logQ);
  const bool lower = logQ < logTypical_;
  return {lower, side(logQ, lower)};
}

double StudentisedRange::quantile(Probability p) const {
  if (p.isAtEnd()) return p.end(0, kInfinity);
  const bool lower = p.isBelowMedian();
  return invert(p, std::exp(logTypical_), [&](double q) {
    // Use finite differences for the derivatives, which the cached integrals make cheap.
    constexpr double kStep = 1e-5;
    const double inside = std::clamp(q, kMinNormal, kLargest / 2);
    const double middle = tail(inside).log(lower);
    const double before = tail(inside * std::exp(-kStep)).log(lower);
    const double after = tail(inside * std::exp(kStep)).log(lower);
    const double first = (after - before) / (2 * kStep);
    const double second = (after - 2 * middle + before) / (kStep * kStep);
    const double logTail = q == inside ? middle : tail(q).log(lower);
    return Evaluation{{lower, {logTail}}, {logTail, std::abs(first)}, second / first + first};
  });
}

}  // namespace eigenstat::core::distributions
