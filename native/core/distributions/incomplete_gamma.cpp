#include "core/distributions/incomplete_gamma.h"

#include "core/distributions/continued_fraction.h"

namespace eigenstat::core::distributions {

IncompleteGamma::IncompleteGamma(double a)
    : a_(a),
      logFactorial_(a < 1 ? logGammaRatio(1, a) : logGamma(a + 1)),
      kernelFactor_(a < kMinForStirling ? a : std::sqrt(a) * std::exp(-stirlingError(a)) / kRootTwoPi) {
  if (a >= UniformExpansion::kMinShape) expansion_ = UniformExpansion(a, kInfinity);
}

Scaled IncompleteGamma::kernel(double x, double logX) const {
  if (a_ < kMinForStirling) return {a_ * logX - x - logFactorial_, kernelFactor_};
  const auto logRatio = [&] { return isNormal(x) ? logQuotient(x, a_) : logX - std::log(a_); };
  return {-halfDeviance(a_, x - a_, logRatio), kernelFactor_};
}

Evaluation IncompleteGamma::at(double x, double logX) const {
  const Scaled density = kernel(x, logX);
  return {tail(x, logX, density), density, a_ - x};
}

Tail IncompleteGamma::tail(double x, double logX, Scaled density) const {
  const double a = a_;
  if (expansion_.covers(-density.logScale)) return expansion_.tail(-density.logScale, x < a);
  if (a < 1 && x < 2) {
    // DLMF 8.7.1. P may be nearly 1, but every term of its log is proportional to a, so Q is still accurate.
    double term = 1;
    double sum = 0;
    for (int n = 1; std::abs(term) > kEpsilon / 8; ++n) {
      term *= -x / n;
      sum += term / (a + n);
    }
    return {true, {a * logX - logFactorial_ + std::log1p(a * sum)}};
  }
  if (x < a + 1) {
    double term = 1;
    double sum = 1;
    for (int n = 1; n < kMaxTerms && term > kEpsilon / 8 * sum; ++n) sum += term *= x / (a + n);
    return {true, {density.logScale, density.factor / a * sum}};
  }
  // Legendre's fraction, DLMF 8.9.2 contracted.
  const double first = x - a + 1;
  const double fraction = continuedFraction(first, [&](double m) { return FractionTerm{m * (a - m), first + 2 * m}; });
  const double factor = density.factor / fraction;
  return {false, isNormal(factor) ? Scaled{density.logScale, factor} : Scaled{density.log() - std::log(fraction)}};
}

}  // namespace eigenstat::core::distributions
