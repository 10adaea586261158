#include "core/distributions/gamma.h"

#include "core/distributions/inversion.h"
#include "core/distributions/normal.h"

namespace eigenstat::core::distributions {

Scaled Gamma::density(double x) const {
  if (x < 0 || x / scale_ == kInfinity) return kZero;
  if (x == 0) return shape_ == 1 ? Scaled{0, 1 / scale_} : shape_ < 1 ? kUnbounded : kZero;
  if (!isProper()) return kZero;
  const Scaled kernel = ratio_.kernel(x / scale_, logQuotient(x, scale_));
  return isNormal(kernel.factor / x) ? Scaled{kernel.logScale, kernel.factor / x} : Scaled{kernel.log() - std::log(x)};
}

Tail Gamma::tail(double x) const {
  if (x <= 0 || x / scale_ == kInfinity) return outside(x <= 0);
  if (!isProper()) return outside(shape_ > 0);
  return ratio_.at(x / scale_, logQuotient(x, scale_)).tail;
}

double Gamma::quantile(Probability p) const {
  if (p.isAtEnd()) return p.end(0, kInfinity);
  if (!isProper()) return shape_;
  if (scale_ == 0) return 0;
  const double x = invert(p, guess(p), [&](double at) { return ratio_.at(at, std::log(at)); });
  // For so small an x the series' first term is exact. Invert it in logs, since a large scale may undo the underflow.
  if (x < kMinNormal) return std::exp((p.log(true) + ratio_.logFactorial()) / shape_ + std::log(scale_));
  return scale_ * x;
}

double Gamma::guess(Probability p) const {
  const double a = shape_;
  const double z = normalQuantile(p);
  if (z > 0 && (a < 0.3 || z * z > 8 * a)) {
    // Q is about xᵃ e⁻ˣ / (Γ(a) (x + 1 − a)).
    const double leading = std::log(a) - ratio_.logFactorial() - p.log(false);
    double x = leading + a * std::log(std::max(a, 1.0));
    if (x > 0.5) {
      for (int round = 0; round < 2; ++round) x = leading + a * std::log(x + a) - std::log(x + 1);
      return std::max(x, 0.25);
    }
  }
  // Wilson and Hilferty's cube root is nearly normal.
  const double root = 1 - 1 / (9 * a) + z / (3 * std::sqrt(a));
  if (a >= 0.3 && root > 0.6) return a * root * root * root;
  // P is about xᵃ exp(−a x / (a + 1)) / Γ(a + 1).
  const double x = std::exp((p.log(true) + ratio_.logFactorial()) / a);
  const double share = x / (a + 1);
  return x * (1 + share * (1 + share * (3 * a + 5) / (2 * a + 4)));
}

}  // namespace eigenstat::core::distributions
