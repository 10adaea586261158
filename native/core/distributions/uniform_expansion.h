#pragma once

#include <array>

#include "core/distributions/probability.h"

namespace eigenstat::core::distributions {

/// Temme's uniform expansion (DLMF 8.12 and 8.18) of a beta or gamma distribution with large shapes, around its mean,
/// where series and continued fractions are slow.
///
/// With s the signed root of the deviance, the density of s is exp(−s² / 2) f(s). Integrating the power series of f by
/// parts leaves a normal tail, and exp(−s² / 2) times one polynomial in s.
class UniformExpansion {
 public:
  /// The least shape for which it is exact.
  static constexpr double kMinShape = 20;
  static constexpr int kTerms = 26;

  /// An expansion for which `covers` is always false.
  UniformExpansion() = default;
  /// With an infinite b, of the gamma distribution.
  UniformExpansion(double a, double b);

  bool covers(double halfDeviance) const { return halfDeviance < reach_; }
  Tail tail(double halfDeviance, bool isBelowMean) const;

 private:
  double reach_ = -kInfinity;
  std::array<double, kTerms> polynomial_{};
};

}  // namespace eigenstat::core::distributions
