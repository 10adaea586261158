#include "core/distributions/discrete.h"

#include "core/distributions/incomplete_gamma.h"
#include "core/distributions/inversion.h"
#include "core/distributions/normal.h"

namespace eigenstat::core::distributions {
namespace {

constexpr double kWholeTolerance = 1e-7;

/// The count that x stands for, or −1.
double asCount(double x) {
  const double count = std::round(x);
  return x >= 0 && std::abs(x - count) <= kWholeTolerance ? count : -1;
}

double countUpTo(double x) { return x < 0 ? -1 : std::floor(x + kWholeTolerance); }

/// Cornish and Fisher's quantile. `skew` is the third cumulant over the second.
double guessCount(Probability p, double mean, double variance, double skew) {
  const double z = normalQuantile(p);
  return mean + z * std::sqrt(variance) + skew * (std::min(z * z, 9 * variance + 1) - 1) / 6;
}

/// P(X ≤ k) / P(X = k), for a k below the mean, from which the terms only fall.
double hypergeometricSum(double k, double white, double black, double drawn) {
  // Ten standard deviations of the largest urn.
  constexpr double kMaxTerms = 3e8;
  const double last = std::max({0.0, drawn - black, k - kMaxTerms});
  double term = 1;
  double sum = 1;
  // Compensated, since there may be millions of terms.
  double lost = 0;
  for (; k > last && term > kEpsilon / 1024 * sum; --k) {
    term *= k * (black - drawn + k) / ((white - k + 1) * (drawn - k + 1));
    const double next = sum + term;
    lost += term - (next - sum);
    sum = next;
  }
  return sum + lost;
}

}  // namespace

Scaled Binomial::density(double x) const {
  const double k = asCount(x);
  return k < 0 || k > size_ ? kZero : Scaled{logBinomialDensity(k, size_ - k, prob_.x, prob_.y)};
}

Tail Binomial::tail(double x) const {
  const double k = countUpTo(x);
  if (k < 0 || k >= size_) return outside(k < 0);
  if (prob_.x == 0 || prob_.y == 0) return outside(prob_.y == 0);
  if (k == 0) return {true, {size_ * prob_.logY}};
  if (k == size_ - 1) return {false, {size_ * prob_.logX}};
  return known_.at(k, [&] { return IncompleteBeta::once(k + 1, size_ - k, prob_).mirrored(); });
}

double Binomial::quantile(Probability p) const {
  if (p.isAtEnd()) return p.end(0, size_);
  if (prob_.x == 0 || prob_.y == 0) return size_ * prob_.x;
  const double mean = size_ * prob_.x;
  return searchSteps(*this, p, guessCount(p, mean, mean * prob_.y, prob_.y - prob_.x), 0, size_);
}

Scaled Poisson::density(double x) const {
  const double k = asCount(x);
  return k < 0 ? kZero : Scaled{logPoissonDensity(k, mean)};
}

Tail Poisson::tail(double x) const {
  const double k = countUpTo(x);
  if (k < 0 || k == kInfinity || mean == 0) return outside(k < 0);
  if (k == 0 || mean == kInfinity) return {true, {-mean}};
  return known.at(k, [&] { return IncompleteGamma::once(k + 1, mean).tail.mirrored(); });
}

double Poisson::quantile(Probability p) const {
  if (mean == 0) return 0;
  if (p.isAtEnd()) return p.end(0, kInfinity);
  return searchSteps(*this, p, guessCount(p, mean, mean, 1), 0, kInfinity);
}

Scaled NegativeBinomial::density(double x) const {
  const double k = asCount(x);
  if (k < 0 || (k > 0 && size_ == 0)) return kZero;
  if (k == 0) return {size_ * prob_.logX};
  return {logBinomialDensity(size_, k, prob_.x, prob_.y) + logQuotient(size_, size_ + k)};
}

Tail NegativeBinomial::tail(double x) const {
  const double k = countUpTo(x);
  if (k < 0 || k == kInfinity || size_ == 0 || prob_.y == 0) return outside(k < 0);
  if (k == 0) return {true, {size_ * prob_.logX}};
  return known_.at(k, [&] { return IncompleteBeta::once(size_, k + 1, prob_); });
}

double NegativeBinomial::quantile(Probability p) const {
  if (size_ == 0 || prob_.y == 0) return 0;
  if (p.isAtEnd()) return p.end(0, kInfinity);
  const double mean = size_ * prob_.y / prob_.x;
  return searchSteps(*this, p, guessCount(p, mean, mean / prob_.x, (1 + prob_.y) / prob_.x), 0, kInfinity);
}

Scaled Hypergeometric::density(double x) const {
  const double k = asCount(x);
  if (k < least() || k > most()) return kZero;
  if (least() == most()) return {};
  // The density is a ratio of binomial densities for any p. This p puts the denominator at its mode, for accuracy.
  const double total = white + black;
  const double p = drawn / total;
  const double q = (total - drawn) / total;
  return {logBinomialDensity(k, white - k, p, q) + logBinomialDensity(drawn - k, black - (drawn - k), p, q) -
          logBinomialDensity(drawn, total - drawn, p, q)};
}

Tail Hypergeometric::tail(double x) const {
  const double k = countUpTo(x);
  if (k < least() || k >= most()) return outside(k < least());
  return known.at(k, [&]() -> Tail {
    // Sum the tail that excludes the mode: it is the smaller one, or not much larger.
    if (k + 1 <= (drawn + 1) * (white + 1) / (white + black + 2))
      return {true, density(k).times(hypergeometricSum(k, white, black, drawn))};
    return {false, density(k + 1).times(hypergeometricSum(drawn - k - 1, black, white, drawn))};
  });
}

double Hypergeometric::quantile(Probability p) const {
  if (p.isAtEnd() || least() == most()) return p.end(least(), most());
  const double total = white + black;
  const double mean = drawn * (white / total);
  const double variance = mean * (black / total) * ((total - drawn) / (total - 1));
  const double skew = (black - white) / total * ((total - 2 * drawn) / total);
  return searchSteps(*this, p, guessCount(p, mean, variance, skew), least(), most());
}

}  // namespace eigenstat::core::distributions
