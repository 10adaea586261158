#include "core/distributions/variates.h"

namespace eigenstat::core::distributions {
namespace {

constexpr double kMinMeanForRejection = 10;
/// Above this mean, the spacing of doubles approaches a standard deviation, so a normal approximation is used.
constexpr double kMaxMeanForRejection = 1e24;

/// Inverts the distribution function from 0 upwards. `ratio(k)` is P(k + 1) / P(k).
template <class Ratio>
double drawByInversion(Twister& twister, double atZero, const Ratio& ratio) {
  for (;;) {
    double left = twister.fineUniform();
    // Rounding may leave the sum short of the uniform, which is then drawn again.
    for (double k = 0, mass = atZero; mass > 0; mass *= ratio(k++)) {
      left -= mass;
      if (left <= 0) return k;
    }
  }
}

template <class LogDensity>
double drawByRejection(Twister& twister, const CountHat& hat, double most, const LogDensity& logDensity) {
  for (;;) {
    const double u = twister.fineUniform() - 0.5;
    const double v = twister.uniform();
    const double edge = 0.5 - std::abs(u);
    const double whole = std::floor(hat.centre);
    const double k = whole + std::floor((2 * hat.a / edge + hat.b) * u + (hat.centre - whole));
    if (k < 0 || k > most) continue;
    if (edge >= 0.07 && v <= hat.squeeze) return k;
    if (std::log(v / (hat.a / (edge * edge) + hat.b)) + hat.logHeight <= logDensity(k)) return k;
  }
}

}  // namespace

GammaSampler::GammaSampler(double shape)
    : shape_(shape), centre_((shape < 1 ? shape + 1 : shape) - 1.0 / 3), spread_(1 / (3 * std::sqrt(centre_))) {}

Scaled GammaSampler::operator()(Twister& twister) const {
  if (shape_ == 1) return {0, -std::log(twister.fineUniform())};
  for (;;) {
    const double z = normalQuantile({twister.fineUniform(), true, false});
    const double step = spread_ * z;
    if (step <= -1) continue;
    // (1 + step)³ − 1
    const double gap = step * (3 + step * (3 + step));
    const double u = twister.uniform();
    if (u >= 1 - 0.0331 * (z * z) * (z * z) &&
        std::log(u) >= z * z / 2 - centre_ * halfDeviance(1, gap, [step] { return 3 * std::log1p(step); }))
      continue;
    const double cube = (1 + step) * (1 + step) * (1 + step);
    return {shape_ < 1 ? std::log(twister.fineUniform()) / shape_ : 0,
            step > -0.25 ? centre_ + centre_ * gap : centre_ * cube};
  }
}

double BetaSampler::operator()(Twister& twister) const {
  const Scaled first = first_(twister);
  const double odds = first.over(second_(twister));
  // Both gamma variates underflowed even as logs, so the result is 0 or 1.
  if (std::isnan(odds)) return twister.uniform() < mean_ ? 1 : 0;
  return odds <= 1 ? odds / (1 + odds) : 1 - 1 / (1 + odds);
}

PoissonSampler::PoissonSampler(double mean) : mean_(mean), atZero_(std::exp(-mean)) {
  if (mean < kMinMeanForRejection) return;
  const double b = 0.931 + 2.53 * std::sqrt(mean);
  hat_ = {-0.059 + 0.02483 * b, b, mean + 0.43, 0.9277 - 3.6224 / (b - 2), std::log(1.1239 + 1.1328 / (b - 3.4))};
}

double PoissonSampler::operator()(Twister& twister) const {
  if (mean_ < kMinMeanForRejection) return drawByInversion(twister, atZero_, [&](double k) { return mean_ / (k + 1); });
  if (mean_ > kMaxMeanForRejection) return mean_ + std::sqrt(mean_) * twister.normal();
  return drawByRejection(twister, hat_, kInfinity, [&](double k) { return logPoissonDensity(k, mean_); });
}

BinomialSampler::BinomialSampler(double size, double prob)
    : size_(std::floor(size)),
      countsFailures_(prob > 0.5),
      p_(countsFailures_ ? 1 - prob : prob),
      atZero_(std::exp(size_ * std::log1p(-p_))) {
  if (size_ * p_ < kMinMeanForRejection) return;
  const double sd = std::sqrt(size_ * p_ * (1 - p_));
  const double b = 1.15 + 2.53 * sd;
  const double mode = std::floor((size_ + 1) * p_);
  hat_ = {-0.0873 + 0.0248 * b + 0.01 * p_, b, size_ * p_ + 0.5, 0.92 - 4.2 / b,
          std::log((2.83 + 5.1 / b) * sd) + logBinomialDensity(mode, size_ - mode, p_, 1 - p_)};
}

double BinomialSampler::operator()(Twister& twister) const {
  const double mean = size_ * p_;
  double count = 0;
  if (mean < kMinMeanForRejection) {
    count = drawByInversion(twister, atZero_, [&](double k) { return (size_ - k) * p_ / ((k + 1) * (1 - p_)); });
  } else if (mean > kMaxMeanForRejection) {
    count = mean + std::sqrt(mean * (1 - p_)) * twister.normal();
  } else {
    count =
        drawByRejection(twister, hat_, size_, [&](double k) { return logBinomialDensity(k, size_ - k, p_, 1 - p_); });
  }
  return countsFailures_ ? size_ - count : count;
}

}  // namespace eigenstat::core::distributions
