#pragma once

#include "core/distributions/uniform_expansion.h"

namespace eigenstat::core::distributions {

/// A point x in (0, 1) and y = 1 − x, each to full relative precision, and their logs, which survive underflow.
struct Proportion {
  double x, y, logX, logY;

  static Proportion of(double x) { return {x, 1 - x, std::log(x), std::log1p(-x)}; }
  /// From the odds x / y. `logOdds()` is called only where they have left the range of doubles.
  template <class LogOdds>
  static Proportion ofOdds(double odds, const LogOdds& logOdds) {
    const bool isInRange = isNormal(odds) && isNormal(1 / odds);
    const double logOfOdds = isInRange ? std::log(odds) : logOdds();
    const double small = isInRange ? std::min(odds, 1 / odds) : std::exp(-std::abs(logOfOdds));
    const double large = 1 / (1 + small);
    const double logLarge = -std::log1p(small);
    const Proportion point{small * large, large, logLarge - std::abs(logOfOdds), logLarge};
    return logOfOdds <= 0 ? point : point.mirrored();
  }
  Proportion mirrored() const { return {y, x, logY, logX}; }
};

/// The regularised incomplete beta function Iₓ(a, b) and its complement, for finite shapes above 0.
class IncompleteBeta {
 public:
  IncompleteBeta(double a, double b, double minExpandedShape = UniformExpansion::kMinShape);
  /// For shapes that change with each value.
  static Tail once(double a, double b, const Proportion& point) {
    return IncompleteBeta(a, b, kMinExpandedForOneUse).at(point).tail;
  }

  /// xᵃ yᵇ / B(a, b)
  Scaled kernel(const Proportion& point) const;
  Evaluation at(const Proportion& point) const;
  /// log B(a, b)
  double logComplete() const { return hasLargeShapes_ ? logBeta(a_, b_) : -constant_.logScale; }
  /// Roughly the odds at which the tail is p.
  double guessOdds(Probability p) const;

 private:
  /// With a smaller shape, the continued fraction is quicker than setting up the expansion.
  static constexpr double kMinExpandedForOneUse = 1000;

  double a_, b_;
  bool hasLargeShapes_;
  /// The kernel's constant.
  Scaled constant_;
  /// −log(a B(a, b)) and −log(b B(a, b)), each only where that shape is below 1.
  double logLeadingA_ = 0, logLeadingB_ = 0;
  UniformExpansion expansion_;
};

}  // namespace eigenstat::core::distributions
