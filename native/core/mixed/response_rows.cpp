#include "core/mixed/response_rows.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/distributions/normal.h"
#include "core/models/link_derivatives.h"
#include "core/models/row_sums.h"
#include "core/runtime/simd.h"

namespace eigenstat::core::mixed {

using namespace simd;

namespace {

/// Keeps an exponential and its square finite and above 0.
constexpr double kMaxExponent = 300;

/// A row's log-likelihood is y · logSuccess + (1 − y) · logFailure for a proportion, and y · logSuccess + logFailure
/// for a count, where a success is μ and the log of a failure is −μ.
struct Outcomes {
  double logSuccess;
  double logFailure;
  /// The derivative of the first, and minus that of the second.
  double rise;
  double fall;
  /// μ″ / μ′
  double bend;
};

/// Leaves out a logarithm that `y` does not need.
Outcomes probitOutcomes(double eta, double y) {
  const distributions::Tail tail = distributions::normalTail(eta);
  const double small = tail.size.value();
  const double ofSmall = distributions::Scaled{-eta * (eta / 2), 1 / distributions::kRootTwoPi}.over(tail.size);
  const double ofLarge = ofSmall * small / (1 - small);
  return {y > 0 ? tail.log(true) : 0, y < 1 ? tail.log(false) : 0, tail.isLower ? ofSmall : ofLarge,
          tail.isLower ? ofLarge : ofSmall, -eta};
}

Outcomes cloglogOutcomes(double eta, double y) {
  const double hazard = std::exp(std::clamp(eta, -kMaxExponent, kMaxExponent));
  const double odds = std::expm1(hazard);
  return {y > 0 ? -std::log1p(1 / odds) : 0, -hazard, hazard / odds, hazard, 1 - hazard};
}

Outcomes outcomesOf(bool isBinomial, LinkName name, double eta, double y) {
  if (isBinomial && name == LinkName::Probit) return probitOutcomes(eta, y);
  if (isBinomial && name == LinkName::Cloglog) return cloglogOutcomes(eta, y);
  const Link& link = linkOf(name);
  const double mean = link.inverse(eta);
  const double slope = link.slope(eta);
  // Under the square root, the likelihood of a 0 passes smoothly through η = 0.
  if (!(mean > 0 && (!isBinomial || mean < 1) && (y == 0 || link.allows(eta)))) return {kNaN, kNaN, 0, 0, 0};
  return {std::log(mean), isBinomial ? std::log1p(-mean) : -mean, slope / mean, isBinomial ? slope / (1 - mean) : slope,
          linkCurvature(name, eta, mean, slope) / slope};
}

}  // namespace

ResponseRows::ResponseRows(const GlmRows& rows, const RandomEffects& effects)
    : padded(roundUp(effects.rows, kLanes)),
      rows_(effects.rows),
      isBinomial_(rows.family == FamilyName::Binomial),
      link_(rows.link),
      y_(effects.sorted(rows.y)),
      priorWeights_(rows.weights ? effects.sorted(*rows.weights) : Vector(rows_, 1.0)) {
  expect(isBinomial_ || rows.family == FamilyName::Poisson, "the binomial or the Poisson family");
  for (Vector* const perRow : {&y_, &priorWeights_, &scores_, &weights_, &weightSlopes_}) perRow->resize(padded);
  if (!isCanonical()) curvatures_.resize(padded);
  totalResponse_ = dot(y_, priorWeights_);
  if (isBinomial_) return;
  logY_.resize(padded);
  std::transform(y_.begin(), y_.end(), logY_.begin(), [](double y) { return y > 0 ? std::log(y) : 0; });
}

double ResponseRows::rounding(double deviance) const { return 64 * kEpsilon * (std::abs(deviance) + totalResponse_); }

double ResponseRows::moveLogistic(const double* eta, Index first, Index end) {
  const Packet zero = broadcast(0);
  const Packet one = broadcast(1);
  Packet sum = zero;
  for (Index i = first; i < end; i += kLanes) {
    const Packet logit = load(eta + i);
    const Packet y = load(&y_[i]);
    const Packet prior = load(&priorWeights_[i]);
    const Packet distance = pabs<Packet>(logit);
    const Packet odds = pexp<Packet>(zero - pmin<Packet>(distance, broadcast(kMaxExponent)));
    const Packet likelier = one / (one + odds);
    const Packet rarer = odds * likelier;
    const Packet isHigh = pcmp_lt(zero, logit);
    const Packet mean = pselect(isHigh, likelier, rarer);
    const Packet rest = pselect(isHigh, rarer, likelier);
    const Packet weight = prior * mean * rest;
    store(&scores_[i], prior * (y * rest - (one - y) * mean));
    store(&weights_[i], weight);
    store(&weightSlopes_[i], weight * (rest - mean));
    sum += prior * (plog<Packet>(one + odds) + pselect(isHigh, one - y, y) * distance);
  }
  return sumOf(sum);
}

double ResponseRows::moveLogLinear(const double* eta, Index first, Index end) {
  Packet sum = broadcast(0);
  for (Index i = first; i < end; i += kLanes) {
    const Packet logMean = load(eta + i);
    const Packet y = load(&y_[i]);
    const Packet prior = load(&priorWeights_[i]);
    const Packet mean =
        pexp<Packet>(pmax<Packet>(pmin<Packet>(logMean, broadcast(kMaxExponent)), broadcast(-kMaxExponent)));
    store(&scores_[i], prior * (y - mean));
    store(&weights_[i], prior * mean);
    store(&weightSlopes_[i], prior * mean);
    sum += prior * (y * (load(&logY_[i]) - logMean) + (mean - y));
  }
  return sumOf(sum);
}

double ResponseRows::moveOther(const double* eta, Index first, Index end) {
  double sum = 0;
  for (Index i = first; i < end; ++i) {
    const double prior = priorWeights_[i];
    if (prior == 0) continue;
    const double y = y_[i];
    const auto [logSuccess, logFailure, rise, fall, bend] = outcomesOf(isBinomial_, link_, eta[i], y);
    const double failures = isBinomial_ ? 1 - y : 1;
    // The derivatives of the logarithms of `rise` and `fall`.
    const double riseRate = bend - rise;
    const double fallRate = isBinomial_ ? bend + fall : bend;
    scores_[i] = prior * (y * rise - failures * fall);
    curvatures_[i] = prior * (failures * fall * fallRate - y * rise * riseRate);
    weights_[i] = prior * rise * fall;
    weightSlopes_[i] = weights_[i] * (riseRate + fallRate);
    sum -=
        prior * (isBinomial_ ? y * logSuccess + failures * logFailure : y * (logSuccess - logY_[i]) + (logFailure + y));
  }
  return sum;
}

double ResponseRows::moveTo(ConstVectorView eta, const Context& context) {
  const auto move = !isCanonical() ? &ResponseRows::moveOther
                    : isBinomial_  ? &ResponseRows::moveLogistic
                                   : &ResponseRows::moveLogLinear;
  const auto visit = [&](Index first, Index count, auto& sums) {
    sums[0] = (this->*move)(eta.data, first, first + count);
  };
  return 2 * sumOverRanges<1>(padded, context.sizedFor(productWork(padded, 1, 32)), visit)[0];
}

}  // namespace eigenstat::core::mixed
