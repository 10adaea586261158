#pragma once

#include <algorithm>

#include "core/distributions/special.h"

// A distribution is a class with `Scaled density(x)`, `Tail tail(x)` and `double quantile(Probability)`. Its
// constructor precomputes what depends only on the parameters. None of these is ever given NaN.
namespace eigenstat::core::distributions {

/// factor × exp(logScale), which may lie far below the smallest double.
struct Scaled {
  double logScale = 0;
  double factor = 1;

  double log() const { return factor == 1 ? logScale : logScale + std::log(factor); }
  double value() const {
    if (logScale == 0) return factor;
    return std::abs(logScale) < 700 ? factor * std::exp(logScale) : std::exp(log());
  }
  Scaled times(double other) const { return {logScale, factor * other}; }
  /// This number divided by `other`. A scale that the two share cancels exactly.
  double over(Scaled other) const { return Scaled{logScale - other.logScale, factor / other.factor}.value(); }
};

inline constexpr Scaled kZero{0, 0};
inline constexpr Scaled kUnbounded{0, kInfinity};

/// One tail probability, from which the other can be derived accurately: either it is not near 1, or its log is exact.
struct Tail {
  bool isLower;
  Scaled size;

  double value(bool lower) const {
    if (lower == isLower) return std::min(size.value(), 1.0);
    if (size.factor == 1) return std::max(-std::expm1(size.logScale), 0.0) + 0.0;
    return std::max(1 - size.value(), 0.0);
  }
  double log(bool lower) const {
    if (lower == isLower) return std::min(size.log(), 0.0);
    return (size.factor == 1 ? logComplement(std::min(size.logScale, 0.0)) : std::log1p(-value(isLower))) + 0.0;
  }
  /// The tail of a decreasing function of the variable.
  Tail mirrored() const { return {!isLower, size}; }
};

/// The tail at a point outside the support: below it, or else above it.
inline Tail outside(bool isBelow) { return {isBelow, kZero}; }

/// A probability as the caller gave it.
struct Probability {
  double given;
  bool isLower;
  bool isLog;

  double value(bool lower) const {
    if (lower == isLower) return isLog ? std::exp(given) : given;
    return isLog ? 0 - std::expm1(given) : 1 - given;
  }
  double log(bool lower) const {
    if (lower == isLower) return isLog ? given : std::log(given);
    return isLog ? logComplement(given) : std::log1p(-given);
  }
  /// Whether the lower tail is the smaller one.
  bool isBelowMedian() const { return isLower == (given < (isLog ? -kLogTwo : 0.5)); }
  /// Whether that tail is exactly 0.
  bool isEmpty(bool lower) const { return given == (lower == isLower ? (isLog ? -kInfinity : 0) : (isLog ? 0 : 1)); }
  bool isAtEnd() const { return isEmpty(true) || isEmpty(false); }
  /// The quantile of a probability of 0 or 1, given the ends of the support.
  double end(double least, double most) const { return isEmpty(true) ? least : most; }
  Probability mirrored() const { return {given, !isLower, isLog}; }
};

/// A tail with what Halley's method needs to invert it. The variable is u, the log of the argument or of its odds.
struct Evaluation {
  Tail tail;
  /// The density of u.
  Scaled density;
  /// The derivative of the log of that density.
  double slope;
};

}  // namespace eigenstat::core::distributions
