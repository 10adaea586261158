#include "core/distributions/uniform_expansion.h"

#include "core/distributions/normal.h"

namespace eigenstat::core::distributions {
namespace {

using Series = std::array<double, UniformExpansion::kTerms + 1>;

/// The power series of f. The standardised variable u solves u u′ = s (1 + αu)(1 − βu), and f is s / u.
Series seriesOf(double alpha, double beta) {
  // Those of u / s and of its square.
  Series root{1}, square{1}, f{1};
  for (int n = 1; n <= UniformExpansion::kTerms; ++n) {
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
  return f;
}

/// With β = 0, α only scales s.
Series gammaSeries(double alpha) {
  static const Series unit = seriesOf(1, 0);
  Series f = unit;
  double power = 1;
  for (std::size_t n = 1; n < f.size(); ++n) f[n] *= power *= alpha;
  return f;
}

}  // namespace

// The series converges for s² < 4π min(a, b). Within this reach, each term is under a quarter of the one before.
UniformExpansion::UniformExpansion(double a, double b) : reach_(0.32 * std::min(a, b)) {
  const double alpha = std::sqrt(1 / (1 + a / b) / a);
  const Series f = b == kInfinity ? gammaSeries(alpha) : seriesOf(alpha, std::sqrt(1 / (1 + b / a) / b));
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
