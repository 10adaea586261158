#include "core/models/glm_rows.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/models/shifted_log_ratio.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

bool isNegativeBinomial(const GlmRows& rows) { return rows.family == FamilyName::NegativeBinomial; }

bool isLogistic(const GlmRows& rows) {
  return rows.link == LinkName::Logit &&
         (rows.family == FamilyName::Binomial || rows.family == FamilyName::QuasiProportion);
}

bool isLogLinear(const GlmRows& rows) {
  return rows.link == LinkName::Log &&
         (rows.family == FamilyName::Poisson || rows.family == FamilyName::QuasiLinear || isNegativeBinomial(rows));
}

/// y log(y / mu), which is 0 for a y of 0.
Packet yLogRatio(Packet y, Packet mu) {
  return y * plog<Packet>(pselect(pcmp_lt(broadcast(0), y), y / mu, broadcast(1)));
}

}  // namespace

void GlmRows::validate() const {
  expect(y.size > 0, "at least one row");
  expect(!isNegativeBinomial(*this) || (theta > 0 && std::isfinite(theta)), "a positive, finite theta");
  for (const auto& perRow : {weights, trials, offset}) {
    if (perRow) expectSize(*perRow, y.size);
  }
}

GlmTile::GlmTile(const GlmRows& rows, Index first, Index size)
    : count(size), rows_(rows), first_(first), padded_(roundUp(size, kLanes)) {
  pad(&rows.y[first], y);
  if (rows.weights) {
    pad(&(*rows.weights)[first], weights);
  } else {
    std::fill_n(weights, padded_, 1.0);
  }
}

void GlmTile::pad(const double* from, double* to) const {
  std::copy_n(from, count, to);
  std::fill(to + count, to + padded_, from[count - 1]);
}

void GlmTile::start(double* linearPredictors) const {
  const Family& family = familyOf(rows_.family);
  double means[kRows];
  for (Index i = 0; i < padded_; ++i) means[i] = family.start(y[i], rows_.trialsAt(first_ + std::min(i, count - 1)));
  if (isLogistic(rows_) || isLogLinear(rows_)) {
    for (Index i = 0; i < padded_; i += kLanes) {
      const Packet mean = load(means + i);
      store(means + i, plog<Packet>(isLogistic(rows_) ? mean / (broadcast(1) - mean) : mean));
    }
    std::copy_n(means, count, linearPredictors);
  } else {
    std::transform(means, means + count, linearPredictors, linkOf(rows_.link).link);
  }
}

bool GlmTile::moveTo(const double* linearPredictors) {
  pad(linearPredictors, eta);
  const Packet one = broadcast(1);
  bool isAllowed = !std::isnan(maxAbs({eta, count}));
  if (isLogistic(rows_)) {
    for (Index i = 0; i < padded_; i += kLanes) {
      const Packet logit = load(eta + i);
      const Packet inRange =
          pselect(pcmp_lt(logit, broadcast(-kLargestLogit)), broadcast(kEpsilon), pexp<Packet>(logit));
      const Packet odds = pselect(pcmp_lt(broadcast(kLargestLogit), logit), broadcast(1 / kEpsilon), inRange);
      const Packet mean = odds / (one + odds);
      store(mu + i, mean);
      store(slope + i, mean / (one + odds));
      store(variance + i, mean * (one - mean));
    }
  } else if (isLogLinear(rows_)) {
    for (Index i = 0; i < padded_; i += kLanes) {
      const Packet mean = pmax<Packet>(pexp<Packet>(load(eta + i)), broadcast(kEpsilon));
      for (double* const to : {mu, slope, variance}) store(to + i, mean);
      if (isNegativeBinomial(rows_)) store(variance + i, mean + mean * mean / broadcast(rows_.theta));
    }
  } else {
    const Family& family = familyOf(rows_.family);
    const Link& link = linkOf(rows_.link);
    for (Index i = 0; i < padded_; ++i) {
      mu[i] = link.inverse(eta[i]);
      slope[i] = link.slope(eta[i]);
      variance[i] = family.variance(mu[i], rows_.theta);
      isAllowed = isAllowed && link.allows(eta[i]) && family.allows(mu[i]);
    }
  }
  return isAllowed;
}

double GlmTile::measure() {
  const Packet one = broadcast(1);
  if (isLogistic(rows_)) {
    Packet fractions = broadcast(0);
    for (Index i = 0; i < padded_; i += kLanes) fractions += pabs<Packet>(load(y + i) * (one - load(y + i)));
    const bool isBinary = sumOf(fractions) == 0;
    for (Index i = 0; i < padded_; i += kLanes) {
      const Packet share = load(y + i);
      const Packet mean = load(mu + i);
      const Packet half = isBinary ? broadcast(0) - plog<Packet>(pselect(pcmp_eq(share, one), mean, one - mean))
                                   : yLogRatio(share, mean) + yLogRatio(one - share, one - mean);
      store(deviances + i, half + half);
    }
  } else if (isLogLinear(rows_) && isNegativeBinomial(rows_)) {
    const Packet theta = broadcast(rows_.theta);
    for (Index i = 0; i < padded_; i += kLanes) {
      const Packet seen = load(y + i);
      const Packet mean = load(mu + i);
      const Packet half =
          seen * plog<Packet>(pmax<Packet>(seen, one) / mean) - (seen + theta) * shiftedLogRatio(seen, mean, theta);
      store(deviances + i, half + half);
    }
  } else if (isLogLinear(rows_)) {
    for (Index i = 0; i < padded_; i += kLanes) {
      const Packet half = yLogRatio(load(y + i), load(mu + i)) - (load(y + i) - load(mu + i));
      store(deviances + i, half + half);
    }
  } else {
    const auto deviance = familyOf(rows_.family).deviance;
    const double theta = rows_.theta;
    std::transform(y, y + count, mu, deviances, [=](double seen, double mean) { return deviance(seen, mean, theta); });
  }
  return dot({weights, count}, {deviances, count});
}

void GlmTile::linearise(double* workingWeights, double* workingResponses) const {
  double newWeights[kRows];
  double responses[kRows] = {};
  if (rows_.offset) pad(&(*rows_.offset)[first_], responses);
  const Packet zero = broadcast(0);
  for (Index i = 0; i < padded_; i += kLanes) {
    const Packet weight = load(weights + i);
    const Packet rate = load(slope + i);
    const Packet counts = pand(pcmp_lt(zero, weight), pcmp_lt(zero, pabs(rate)));
    store(newWeights + i, pselect(counts, weight * rate * rate / load(variance + i), zero));
    const Packet response = load(eta + i) - load(responses + i) + (load(y + i) - load(mu + i)) / rate;
    store(responses + i, pselect(counts, response, zero));
  }
  std::copy_n(newWeights, count, workingWeights);
  std::copy_n(responses, count, workingResponses);
}

}  // namespace eigenstat::core
