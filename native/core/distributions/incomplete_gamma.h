#pragma once

#include "core/distributions/uniform_expansion.h"

namespace eigenstat::core::distributions {

/// The regularised incomplete gamma functions P(a, x) and Q(a, x), for a finite a > 0 and a finite x > 0. The log of x
/// is given too, since x may have underflowed.
class IncompleteGamma {
 public:
  explicit IncompleteGamma(double a);
  /// For a shape that changes with each value.
  static Evaluation once(double a, double x) { return IncompleteGamma(a).at(x, std::log(x)); }

  /// xᵃ e⁻ˣ / Γ(a)
  Scaled kernel(double x, double logX) const;
  Evaluation at(double x, double logX) const;
  /// log Γ(a + 1)
  double logFactorial() const { return logFactorial_; }

 private:
  Tail tail(double x, double logX, Scaled kernel) const;

  double a_;
  double logFactorial_;
  double kernelFactor_;
  UniformExpansion expansion_;
};

}  // namespace eigenstat::core::distributions
