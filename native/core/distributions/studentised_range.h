#pragma once

#include <unordered_map>

#include "core/distributions/quadrature.h"

namespace eigenstat::core::distributions {

/// The range of `count` standard normal values, over √(χ² / df). Both parameters are at least 2. It remembers the
/// inner integrals, which nearby arguments share, so each thread needs its own copy.
class StudentisedRange {
 public:
  StudentisedRange(double count, double df);

  Tail tail(double q) const;
  double quantile(Probability p) const;

 private:
  /// The tail of the range itself.
  Tail rangeTail(double logRange) const;
  Scaled side(double logQ, bool lower) const;

  double count_, df_;
  /// Roughly the range's median.
  double logTypical_;
  LogScaleDensity scale_;
  mutable std::unordered_map<double, Tail> known_;
};

}  // namespace eigenstat::core::distributions
