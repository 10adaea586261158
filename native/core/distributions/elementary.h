#pragma once

#include "core/distributions/normal.h"

// The distributions that need no special function but the normal's.
namespace eigenstat::core::distributions {

struct Normal {
  double mean, sd;

  Scaled density(double x) const {
    if (sd == kInfinity) return kZero;
    if (std::isnan(x - mean)) return {kNaN};
    if (sd == 0) return x == mean ? kUnbounded : kZero;
    const double z = (x - mean) / sd;
    if (std::abs(z) > 4 && std::abs(z) < 30 && isNormal(normalDensity(z) / sd)) return {0, normalDensity(z) / sd};
    const double factor = 1 / kRootTwoPi / sd;
    return isNormal(factor) ? Scaled{-z * (z / 2), factor} : Scaled{-z * (z / 2) - kLogRootTwoPi - std::log(sd)};
  }
  Tail tail(double x) const {
    if (std::isnan(x - mean)) return {true, {kNaN}};
    return sd == 0 || std::isinf(x - mean) ? outside(x < mean) : normalTail((x - mean) / sd);
  }
  double quantile(Probability p) const {
    if (p.isAtEnd()) return p.end(-kInfinity, kInfinity);
    return sd == 0 ? mean : mean + sd * normalQuantile(p);
  }
};

struct LogNormal {
  Normal ofLog;

  Scaled density(double x) const {
    if (x <= 0) return kZero;
    const double logX = std::log(x);
    const Scaled normal = ofLog.density(logX);
    return {normal.logScale - logX, normal.factor};
  }
  Tail tail(double x) const { return x <= 0 ? outside(true) : ofLog.tail(std::log(x)); }
  double quantile(Probability p) const { return std::exp(ofLog.quantile(p)); }
};

/// The tail for a given cumulative hazard. `logHazard()` is called only if the hazard has underflowed.
template <class LogHazard>
Tail tailOfHazard(double hazard, const LogHazard& logHazard) {
  return hazard < kMinNormal ? Tail{true, {logHazard()}} : Tail{false, {-hazard}};
}

struct Exponential {
  double rate;

  Scaled density(double x) const { return x < 0 || x == kInfinity ? kZero : Scaled{-rate * x, rate}; }
  Tail tail(double x) const {
    return x <= 0 ? outside(true) : tailOfHazard(rate * x, [&] { return std::log(rate) + std::log(x); });
  }
  double quantile(Probability p) const { return p.isEmpty(true) ? 0 : -p.log(false) / rate; }
};

struct Weibull {
  double shape, scale;

  Scaled density(double x) const {
    if (x < 0 || x == kInfinity) return kZero;
    if (x == 0) return shape == 1 ? Scaled{0, 1 / scale} : shape < 1 ? kUnbounded : kZero;
    const double cumulative = hazard(x);
    if (cumulative == kInfinity) return kZero;
    return {(shape - 1) * logQuotient(x, scale) - cumulative + logQuotient(shape, scale)};
  }
  Tail tail(double x) const {
    return x <= 0 ? outside(true) : tailOfHazard(hazard(x), [&] { return shape * logQuotient(x, scale); });
  }
  double quantile(Probability p) const {
    if (p.isAtEnd()) return p.end(0, kInfinity);
    const double cumulative = -p.log(false);
    const double power = std::pow(cumulative, 1 / shape);
    if (isNormal(cumulative) && isNormal(power)) return scale * power;
    return std::exp((isNormal(cumulative) ? std::log(cumulative) : p.log(true)) / shape + std::log(scale));
  }
  double hazard(double x) const {
    return isNormal(x / scale) ? std::pow(x / scale, shape) : std::exp(shape * logQuotient(x, scale));
  }
};

struct Logistic {
  double location, scale;

  Scaled density(double x) const {
    const double distance = std::abs(x - location) / scale;
    const double total = 1 + std::exp(-distance);
    return {-distance, 1 / (total * total) / scale};
  }
  Tail tail(double x) const {
    const double distance = std::abs(x - location) / scale;
    const double odds = std::exp(-distance);
    return {x < location, isNormal(odds) ? Scaled{0, odds / (1 + odds)} : Scaled{-distance}};
  }
  double quantile(Probability p) const {
    if (p.isAtEnd()) return p.end(-kInfinity, kInfinity);
    if (scale == 0) return location;
    // Near the median, the two logs would cancel.
    const double excess = p.isLog ? std::expm1(p.given + kLogTwo) : 2 * p.given - 1;
    if (std::abs(excess) < 0.5) return location + scale * 2 * std::atanh(p.isLower ? excess : -excess);
    return location + scale * (p.log(true) - p.log(false));
  }
};

struct Uniform {
  double least, most;

  Scaled density(double x) const { return x < least || x > most ? kZero : Scaled{0, 1 / (most - least)}; }
  Tail tail(double x) const {
    if (x >= most || x <= least) return outside(x < most);
    return {x - least < most - x, {0, std::min(x - least, most - x) / (most - least)}};
  }
  double quantile(Probability p) const {
    if (least == most) return least;
    const bool lower = p.isBelowMedian();
    return lower ? least + p.value(lower) * (most - least) : most - p.value(lower) * (most - least);
  }
};

}  // namespace eigenstat::core::distributions
