#pragma once

#include "core/distributions/incomplete_gamma.h"

namespace eigenstat::core::distributions {

/// χ² is Gamma(df / 2, 2).
class Gamma {
 public:
  Gamma(double shape, double scale) : shape_(shape), scale_(scale), ratio_(isProper() ? shape : 1) {}

  Scaled density(double x) const;
  Tail tail(double x) const;
  double quantile(Probability p) const;

 private:
  /// Otherwise all of the mass is at 0 or at infinity.
  bool isProper() const { return shape_ > 0 && shape_ < kInfinity; }
  double guess(Probability p) const;

  double shape_, scale_;
  IncompleteGamma ratio_;
};

}  // namespace eigenstat::core::distributions
