#include "core/distributions/uniform_expansion.h"

#include "core/distributions/normal.h"

namespace eigenstat::core::distributions {

// The series converges for s² < 4π min(a, b). Within this reach, each term is under a quarter of the one before.
UniformExpansion::UniformExpansion(double a, double b) : reach_(0.32 * std::min(a, b)) {
  // The standardised variable u solves u u′ = s (1 + αu)(1 − βu), and f is s / u.
  const double alpha = std::sqrt(1 / (1 + a / b) / a);
  const double beta = std::sqrt(1 / (1 + b / a) / b);
  // The coefficients of u / s, of its square and of f.
  std::array<double, kTerms + 1> root{1}, square{1}, f{1};
  for (int n = 1; n <= kTerms; ++n) {
    square[n] = ((alpha - beta) * root[n - 1] - (n > 1 ? alpha * beta * square[n - 2] : 0)) * (2.0 / (n + 2));
    double cross = 0;
    double product = 0;
    for (int i = 1; i < n; ++i) {
      cross += root[i] * root[n - i];
      product += f[i] * root[n - i];
    }
    root[n] = (square[n] - cross) / 2;
    f[n] = -root[n] - product;
  }
  // f = total + s g − g′, for the polynomial g.
  for (int n = kTerms - 1; n >= 0; --n) polynomial_[n] = f[n + 1] + (n + 2 < kTerms ? (n + 2) * polynomial_[n + 2] : 0);
  const double scale = 1 / ((1 + polynomial_[1]) * kRootTwoPi);
  for (double& coefficient : polynomial_) coefficient *= scale;
}

Tail UniformExpansion::tail(double halfDeviance, bool isBelowMean) const {
  const double square = 2 * halfDeviance;
  const double distance = std::sqrt(square);
  double even = 0;
  double odd = 0;
  for (int n = kTerms - 2; n >= 0; n -= 2) {
    even = even * square + polynomial_[n];
    odd = odd * square + polynomial_[n + 1];
  }
  return {isBelowMean, {-halfDeviance, scaledNormalTail(distance) + distance * odd + (isBelowMean ? -even : even)}};
}

}  // namespace eigenstat::core::distributions
