#include "core/distributions/incomplete_beta.h"

#include "core/distributions/continued_fraction.h"
#include "core/distributions/normal.h"

namespace eigenstat::core::distributions {
namespace {

/// Iₓ(a, b) for a < 1, by the power series (DLMF 8.17.7). The result may be nearly 1, but every term of its log is
/// proportional to a, so the complement is still accurate.
Scaled bySeries(double a, double b, const Proportion& point, double logLeading) {
  double term = 1;
  double sum = 0;
  for (int n = 1; n < kMaxTerms && std::abs(term) > kEpsilon / 8; ++n) {
    term *= (n - b) * point.x / n;
    sum += term / (a + n);
  }
  return {a * point.logX + logLeading + std::log1p(a * sum)};
}

/// The continued fraction of DiDonato and Morris (1992). It uses x and 1 − x separately, so a huge a does not cancel.
Scaled byFraction(double a, double b, const Proportion& point, Scaled kernel) {
  const double x = point.x;
  const double y = point.y;
  const double shifted = 1 - gapFromMean(a, b, x, y);
  double inverse = 1 / (a + 1);
  const double fraction = continuedFraction(a * inverse * shifted, [&](double m) {
    const double before = inverse;
    inverse = 1 / (a + 2 * m + 1);
    const double share = m * ((b - m) * x * before);
    return FractionTerm{(a + (m - 1)) * before * ((a + b + (m - 1)) * x) * share,
                        m + share + (a + m) * inverse * (shifted + m * (1 + y))};
  });
  return kernel.times(1 / fraction);
}

}  // namespace

IncompleteBeta::IncompleteBeta(double a, double b, double minExpandedShape)
    : a_(a), b_(b), hasLargeShapes_(std::min(a, b) >= kMinForStirling) {
  if (hasLargeShapes_) {
    const double errors = stirlingError(a + b) - stirlingError(a) - stirlingError(b);
    constant_ = {0, std::sqrt(a / (a + b) * b) * std::exp(errors) / kRootTwoPi};
    if (std::min(a, b) >= minExpandedShape) expansion_ = UniformExpansion(a, b);
    return;
  }
  if (a < 1) logLeadingA_ = logGammaRatio(b, a) - logGammaRatio(1, a);
  if (b < 1) logLeadingB_ = logGammaRatio(a, b) - logGammaRatio(1, b);
  constant_ = {a < 1 ? logLeadingA_ + std::log(a) : b < 1 ? logLeadingB_ + std::log(b) : -logBeta(a, b)};
}

Scaled IncompleteBeta::kernel(const Proportion& point) const {
  if (!hasLargeShapes_) return {a_ * point.logX + b_ * point.logY + constant_.logScale};
  const auto part = [&](double shape, double gap, double share, double logShare) {
    const double mean = shape / (a_ + b_);
    return halfDeviance(shape, gap,
                        [&] { return isNormal(share) ? logQuotient(share, mean) : logShare - std::log(mean); });
  };
  const double gap = gapFromMean(a_, b_, point.x, point.y);
  return {-part(a_, gap, point.x, point.logX) - part(b_, -gap, point.y, point.logY), constant_.factor};
}

Evaluation IncompleteBeta::at(const Proportion& point) const {
  const Scaled density = kernel(point);
  const double slope = -gapFromMean(a_, b_, point.x, point.y);
  if (expansion_.covers(-density.logScale)) return {expansion_.tail(-density.logScale, slope > 0), density, slope};
  const auto lowerTail = [&](double a, double b, const Proportion& side, double logLeading) {
    return a < 1 ? bySeries(a, b, side, logLeading) : byFraction(a, b, side, density);
  };
  // Both converge quickly for x below (a + 1) / (a + b + 2).
  if (slope > point.x - point.y) return {{true, lowerTail(a_, b_, point, logLeadingA_)}, density, slope};
  return {{false, lowerTail(b_, a_, point.mirrored(), logLeadingB_)}, density, slope};
}

double IncompleteBeta::guessOdds(Probability p) const {
  // The log of the odds is roughly normal, with a skewness, and its tails lie under their exponential asymptotes.
  const double z = normalQuantile(p);
  const double variance = 1 / a_ + 1 / b_;
  const double skew = (1 / b_ - 1 / a_) * (std::min(z * z, 4 / variance) + 2) / 6;
  const double central = logQuotient(a_, b_) + z * std::sqrt(variance) + skew;
  const double logB = logComplete();
  const double least = (p.log(true) + std::log(a_) + logB) / a_;
  const double most = -(p.log(false) + std::log(b_) + logB) / b_;
  return std::exp(std::min(std::max(central, least), most));
}

}  // namespace eigenstat::core::distributions
