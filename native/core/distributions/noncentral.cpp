#include "core/distributions/noncentral.h"

#include "core/distributions/incomplete_gamma.h"
#include "core/distributions/normal.h"

namespace eigenstat::core::distributions {
namespace {

constexpr double kNegligible = 1e-18;
/// If the largest term's index exceeds this, the mixture has so many smooth terms that it is integrated instead.
constexpr double kMaxSummedPeak = 1e4;
constexpr int kMaxSummedTerms = 100000;
constexpr double kMaxSummedNcp = 12;
/// A difference below this fraction of its terms has lost too many digits to cancellation.
constexpr double kMinLeftOver = 1.0 / 512;

/// The tail that `side(lower)` gives, or the other one where that is near 1.
template <class Side>
Tail smallerTail(bool lower, const Side& side) {
  const Scaled size = side(lower);
  return size.value() > 0.9 ? Tail{!lower, side(!lower)} : Tail{lower, size};
}

Scaled sizeOf(const Tail& tail, bool lower) { return tail.isLower == lower ? tail.size : Scaled{tail.log(lower)}; }

}  // namespace

Tail NoncentralT::tail(double t) const {
  if (std::isinf(t)) return outside(t < 0);
  if (t == 0 || df_ == kInfinity || std::isinf(ncp_)) return normalTail(t - ncp_);
  if (const auto tail = bySeries(std::abs(t), t > 0 ? ncp_ : -ncp_)) return t > 0 ? *tail : tail->mirrored();
  return smallerTail(t < ncp_, [&](bool lower) { return lower ? lowerTail(t, ncp_) : lowerTail(-t, -ncp_); });
}

std::optional<Tail> NoncentralT::bySeries(double t, double ncp) const {
  if (std::abs(ncp) > kMaxSummedNcp) return std::nullopt;
  // P(T > t) is half the sum over j = 0, ½, 1, … of a Poisson weight times the upper tail of Beta(j + ½, df / 2), as in
  // Lenth (1989). The terms between the whole numbers have the sign of ncp.
  const double b = df_ / 2;
  const double mean = ncp * ncp / 2;
  const Proportion point = central_.proportion(t);
  const auto sumFrom = [&](double j, double weight, double tail, double kernel) {
    double sum = 0;
    for (; j < mean || weight * tail > kNegligible * sum; ++j) {
      sum += weight * tail;
      const double gain = kernel * (1 / (j + 0.5));
      tail += gain;
      kernel = gain * (point.x * (j + 0.5 + b));
      weight *= mean / (j + 1);
    }
    return sum;
  };
  const double power = std::exp(b * point.logY);
  if (!(power > 1e-200 && b > 1e-10)) return std::nullopt;
  const Evaluation first = central_.atSquare(t);
  const double wholes = sumFrom(0, 1, first.tail.value(false), first.density.value());
  const double halves = sumFrom(0.5, 2 * std::abs(ncp) / kRootTwoPi, power, b * point.x * power);
  const double total = wholes + std::copysign(halves, ncp);
  const double upper = total * std::exp(-mean) / 2;
  // Raise the threshold with the size of the exponent, since every term inherits its rounding error.
  const double least = kMinLeftOver * (1 - b * point.logY / 16);
  if (!(total > least * wholes && 1 - upper > least)) return std::nullopt;
  return Tail{false, {0, upper}};
}

Scaled NoncentralT::lowerTail(double t, double ncp) const {
  // The mean of Φ(t S − ncp), over the log of the denominator S.
  const auto logF = [&](double u) {
    const double z = std::abs(u) < 0.5 ? t * std::expm1(u) + (t - ncp) : t * std::exp(u) - ncp;
    return scale_.log(u) + normalTail(z).log(true);
  };
  const double atCliff = logQuotient(std::abs(ncp) + std::sqrt(df_), std::abs(t));
  return integrateAdaptively(logF, logF(atCliff) > logF(0) ? atCliff : 0, scale_.width());
}

Tail NoncentralChiSquare::tail(double x) const {
  if (x == 0 && shape_ == 0) return {true, {-mean_}};
  if (x <= 0 || x == kInfinity) return outside(x <= 0);
  const double half = std::max(x / 2, std::numeric_limits<double>::denorm_min());
  return smallerTail(half < shape_ + mean_, [&](bool lower) { return side(half, lower); });
}

Scaled NoncentralChiSquare::side(double x, bool lower) const {
  // The density's largest term is the j with j (j + shape) = mean x, and the smaller tail's is near it.
  const double root = std::sqrt(mean_) * std::sqrt(x);
  const double ratio = shape_ / root / 2;
  const double peak = std::floor(root / (ratio + std::sqrt(1 + ratio * ratio)));
  if (!(peak > kMaxSummedPeak)) return lower ? sumDownwards(x, peak) : sumUpwards(x, peak);
  const auto logTerm = [&](double j) {
    return j > 0 ? logPoissonDensity(j, mean_) + IncompleteGamma::once(shape_ + j, x).tail.log(lower) : -kInfinity;
  };
  return integrateSmooth(logTerm, peak, std::sqrt(peak));
}

// P(a, x) grows as a falls, and Q(a, x) as a rises, each time by a density term. So each sum starts beyond the peak, at
// the last term that matters, and runs in the direction in which it never subtracts.

Scaled NoncentralChiSquare::sumDownwards(double x, double peak) const {
  double j = peak;
  for (double bound = 1; j < kMaxSummedTerms && (bound *= mean_ / (j + 1) * (x / (shape_ + j + 1))) > kNegligible;) ++j;
  if (shape_ + j == 0) return {-mean_};
  const Evaluation start = IncompleteGamma::once(shape_ + j, x);
  const Scaled first = sizeOf(start.tail, true);
  const double logScale = first.logScale + logPoissonDensity(j, mean_);
  double gain = start.density.over(first) / x;
  double term = 1;
  double sum = 1;
  for (; j > 0 && term > kNegligible * sum; --j) {
    sum += term = j / mean_ * (term + gain);
    gain *= j / mean_ * ((shape_ + (j - 1)) / x);
  }
  return {logScale, first.factor * sum};
}

Scaled NoncentralChiSquare::sumUpwards(double x, double peak) const {
  // With no degrees of freedom, the first term has all of its mass at 0.
  const double least = shape_ < kMinNormal ? 1 : 0;
  double j = std::max(peak, least);
  for (double bound = 1; j > least && (bound *= j / mean_ * ((shape_ + (j - 1)) / x)) > kNegligible;) --j;
  const Evaluation start = IncompleteGamma::once(shape_ + j, x);
  const Scaled first = sizeOf(start.tail, false);
  const double logScale = first.logScale + logPoissonDensity(j, mean_);
  double gain = start.density.over(first) / (shape_ + j);
  double term = 1;
  double sum = 1;
  for (++j; j < kMaxSummedTerms && term > kNegligible * sum; ++j) {
    sum += term = mean_ / j * (term + gain);
    gain *= mean_ / j * (x / (shape_ + j));
  }
  return {logScale, first.factor * sum};
}

}  // namespace eigenstat::core::distributions
