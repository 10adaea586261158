#pragma once

#include "core/distributions/probability.h"

// Quantiles, from distribution functions.
namespace eigenstat::core::distributions {

/// The x > 0 at which `evaluate(x)` has the tail probability p, which is neither 0 nor 1. Returns 0 or ∞ if x is beyond
/// the range of doubles. It uses Halley's method on the log of the smaller tail against log x, and bisects if a step
/// leaves the bracket or converges slowly.
template <class Evaluate>
double invert(Probability p, double guess, const Evaluate& evaluate) {
  constexpr double kMin = std::numeric_limits<double>::denorm_min();
  const bool lower = p.isBelowMedian();
  const double target = p.log(lower);
  const double sign = lower ? 1 : -1;
  double low = 0;
  double high = kInfinity;
  double x = std::isnan(guess) ? 1 : std::clamp(guess, kMin, kLargest);
  double lastStep = kInfinity;
  for (int round = 0; round < 200; ++round) {
    const Evaluation at = evaluate(x);
    const double logTail = at.tail.log(lower);
    const double excess = sign * (logTail - target);
    if (excess == 0) return x;
    if (std::isnan(excess)) return kNaN;
    (excess < 0 ? low : high) = x;
    if (high == kMin) return 0;
    if (low == kLargest) return kInfinity;

    const double rate = at.density.over(at.tail.isLower == lower ? at.tail.size : Scaled{logTail});
    double step = -excess / rate;
    const double bend = step * (at.slope - sign * rate) / 2;
    if (std::abs(bend) < 0.5) step /= 1 + bend;
    double next = std::abs(step) < 0.5 ? x + x * std::expm1(step) : x * std::exp(step);
    // Halley's method converges cubically, so a step that is small on the scale of the tail's curvature is the last.
    const bool isLast = std::abs(step) * (1 + rate + std::abs(at.slope)) < 1e-5 || std::abs(step) < 4 * kEpsilon;
    if ((isLast || next == x) && rate < kInfinity) return next;

    next = std::clamp(next, kMin, kLargest);
    if (!(next > low && next < high && std::abs(step) < 0.75 * lastStep)) {
      next = low == 0 ? kMin : high == kInfinity ? kLargest : std::sqrt(low) * std::sqrt(high);
      if (!(next > low && next < high)) return x;
      step = kInfinity;
    }
    lastStep = std::abs(step);
    x = next;
  }
  return x;
}

/// The quantile of a discrete distribution: the smallest whole k in [least, most] whose tail reaches p, which is
/// neither 0 nor 1. Tails are compared in p's own form (side and log), so that quantile(probability(k)) is k.
template <class Distribution>
double searchSteps(const Distribution& distribution, Probability p, double guess, double least, double most) {
  // Leaves room to add a parameter to a count.
  constexpr double kMaxCount = kLargest / 2;
  // How far the tail at k is past p.
  const auto excessAt = [&](double k) {
    const Tail tail = distribution.tail(k);
    const double difference = (p.isLog ? tail.log(p.isLower) : tail.value(p.isLower)) - p.given;
    return p.isLower ? difference : -difference;
  };
  double low = least - 1, lowExcess = -kInfinity;
  double high = most, highExcess = kInfinity;
  double k = std::isnan(guess) ? least : std::max(least, std::min({std::round(guess), most, kMaxCount}));
  // Take growing strides until the answer is bracketed, and then bisect.
  for (double stride = std::max(1.0, std::floor(k * kEpsilon));; stride *= stride < 16 ? 2 : 16) {
    const double excess = excessAt(k);
    if (std::isnan(excess)) return kNaN;
    if (excess >= 0) {
      high = k, highExcess = excess;
    } else {
      low = k, lowExcess = excess;
    }
    const double middle = std::min(std::floor(low / 2 + high / 2), kMaxCount);
    if (!(middle > low && middle < high)) break;
    k = excess >= 0 ? std::max(k - stride, middle) : std::min(k + stride, middle);
  }
  if (highExcess == kInfinity) highExcess = excessAt(high);
  // Allow for rounding: a p computed elsewhere, such as ½ for an odd number of fair coins, may just miss its step.
  const double size = p.isLog ? -p.given : std::min(p.given, 1 - p.given);
  const double rounding = kEpsilon * (std::abs(p.given) + 16 * size * (2 + std::abs(std::log(size))));
  return (-lowExcess <= rounding && -lowExcess < highExcess ? low : high) + 0.0;
}

}  // namespace eigenstat::core::distributions
