#include "core/penalized/response.h"

#include <cmath>

#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/penalized/columns.h"
#include "core/runtime/platform/old_symbols.h"
#include "core/runtime/simd.h"

namespace eigenstat::core::penalized {

using namespace simd;

namespace {

constexpr Index kTileRows = 1024;

/// One row's contribution to the sums, for a weight of 1. `size` is the magnitude of the terms that cancel in its loss.
struct RowValues {
  Packet loss, residual, curvature, size;
};

RowValues gaussianRow(Packet y, Packet, Packet eta) {
  const Packet residual = y - eta;
  return {broadcast(0.5) * residual * residual, residual, broadcast(1), pabs(residual * y)};
}

// The curvatures have floors, which keep Newton's step finite where a row is predicted very badly.

RowValues binomialRow(Packet y, Packet saturated, Packet eta) {
  const Packet one = broadcast(1);
  const Packet odds = pexp(pmax(-pabs(eta), broadcast(-700)));
  const Packet larger = one / (one + odds);
  const Packet smaller = odds * larger;
  const Packet isNegative = pcmp_lt(eta, broadcast(0));
  // The share of the outcome that is predicted to be the less likely.
  const Packet missed = pselect(isNegative, y, one - y);
  const Packet loss = plog(one + odds) + missed * pabs(eta);
  return {loss + saturated, pselect(isNegative, missed - smaller, smaller - missed),
          pmax(smaller * larger, broadcast(1e-14)), one + loss};
}

RowValues poissonRow(Packet y, Packet logY, Packet eta) {
  const Packet mean = pexp(pmin(pmax(eta, broadcast(-600)), broadcast(700)));
  return {y * (logY - eta) + (mean - y), y - mean, pmax(mean, broadcast(1e-8) * y),
          y * (broadcast(1) + pabs(eta)) + mean};
}

template <RowValues (*row)(Packet, Packet, Packet)>
RowSums sumRows(const double* y, const double* logs, const double* w, ConstVectorView eta, double* r, double* v) {
  RowValues sums{broadcast(0), broadcast(0), broadcast(0), broadcast(0)};
  const auto add = [&](Packet ys, Packet logYs, Packet weights, Packet etas, double* residuals, double* curvatures) {
    const RowValues values = row(ys, logYs, etas);
    store(residuals, weights * values.residual);
    store(curvatures, weights * values.curvature);
    sums.loss += weights * values.loss;
    sums.residual += weights * values.residual;
    sums.curvature += weights * values.curvature;
    sums.size += weights * values.size;
  };
  const Index whole = wholePackets(eta.size);
  for (Index i = 0; i < whole; i += kLanes) add(load(y + i), load(logs + i), load(w + i), load(&eta[i]), r + i, v + i);
  if (const Index rest = eta.size - whole; rest > 0) {
    const auto padded = [&](const double* from) {
      double cells[kLanes] = {};
      std::copy_n(from + whole, rest, cells);
      return load(cells);
    };
    double residuals[kLanes];
    double curvatures[kLanes];
    add(padded(y), padded(logs), padded(w), padded(eta.data), residuals, curvatures);
    std::copy_n(residuals, rest, r + whole);
    std::copy_n(curvatures, rest, v + whole);
  }
  return {sumOf(sums.loss), sumOf(sums.residual), sumOf(sums.curvature), 16 * kEpsilon * sumOf(sums.size)};
}

double timesLog(double x) { return x > 0 && x < 1 ? x * std::log(x) : 0; }

RowSums sumsAt(const Response& response, ConstVectorView w, double intercept, const Context& context) {
  RowSums sums;
  Vector eta(kTileRows), r(kTileRows), v(kTileRows);
  context.serial().parallelRanges(w.size, kTileRows, [&](Index first, Index count) {
    const VectorView tile = VectorView(eta).head(count);
    response.startPredictor(intercept, first, tile);
    sums += response.linearise(w, first, tile, r, v);
  });
  return sums;
}

}  // namespace

RowSums& RowSums::operator+=(const RowSums& other) {
  loss += other.loss;
  residual += other.residual;
  curvature += other.curvature;
  noise += other.noise;
  return *this;
}

Response::Response(NetFamily kind, ConstVectorView given, std::optional<ConstVectorView> givenOffset, bool isCentred)
    : family(kind), y(given.begin(), given.end()) {
  if (givenOffset) {
    expectSize(*givenOffset, given.size);
    offset.assign(givenOffset->begin(), givenOffset->end());
  }
  if (std::isnan(maxAbs(y))) reportNotFinite(y, "y");
  if (std::isnan(maxAbs(offset))) reportNotFinite(offset, "offset");
  if (family == NetFamily::Gaussian) {
    if (givenOffset) addScaled(-1, offset, y);
    offset.clear();
    if (isCentred) centre = sampleMedian(y);
    for (double& value : y) value -= centre;
    const double largest = maxAbs(y);
    if (std::isnan(largest)) reportOverflow();
    unit = normalisingFactor(largest);
    multiplyBy(unit, y);
    return;
  }
  logs.reserve(y.size());
  for (const double value : y) {
    if (value < 0 || (family == NetFamily::Binomial && value > 1)) {
      throw Error(kValue, "expected a response that suits the family; got ", value);
    }
    logs.push_back(family == NetFamily::Binomial ? timesLog(value) + timesLog(1 - value)
                   : value > 0                   ? std::log(value)
                                                 : 0);
  }
}

void Response::startPredictor(double intercept, Index first, VectorView eta) const {
  std::fill(eta.begin(), eta.end(), intercept);
  if (!offset.empty()) addScaled(1, {offset.data() + first, eta.size}, eta);
}

RowSums Response::linearise(ConstVectorView w, Index first, ConstVectorView eta, VectorView r, VectorView v) const {
  const auto sum = family == NetFamily::Gaussian   ? sumRows<gaussianRow>
                   : family == NetFamily::Binomial ? sumRows<binomialRow>
                                                   : sumRows<poissonRow>;
  return sum(&y[first], &(logs.empty() ? y : logs)[first], &w[first], eta, r.data, v.data);
}

NullFit Response::fitNull(ConstVectorView w, bool hasIntercept, const Context& context) const {
  const double mean = dot(w, y);
  const auto isAlways = [&](double value) {
    for (Index i = 0; i < w.size; ++i) {
      if (w[i] > 0 && y[i] != value) return false;
    }
    return true;
  };
  if (isAlways(0) || (family == NetFamily::Binomial && isAlways(1))) return {};
  NullFit fit;
  if (hasIntercept) {
    fit.intercept = family == NetFamily::Gaussian   ? mean
                    : family == NetFamily::Binomial ? std::log(mean / std::max(1 - mean, kEpsilon))
                                                    : std::log(mean);
    if (!offset.empty()) fit.intercept -= dot(w, offset);
  }
  fit.sums = sumsAt(*this, w, fit.intercept, context);
  // The residuals fall as the intercept rises, so their sign brackets it.
  double low = -HUGE_VAL;
  double high = HUGE_VAL;
  for (Index iteration = 0; hasIntercept && !offset.empty() && iteration < 200; ++iteration) {
    (fit.sums.residual > 0 ? low : high) = fit.intercept;
    const double newton = fit.sums.residual / fit.sums.curvature;
    if (!(std::abs(newton) > 1e-13 * (1 + std::abs(fit.intercept)))) break;
    const double reach = 4 + std::abs(fit.intercept);
    const double step = family == NetFamily::Poisson ? std::log(mean / fit.sums.curvature) : newton;
    fit.intercept += std::clamp(step, -reach, reach);
    if (fit.intercept < low || fit.intercept > high) fit.intercept = (low + high) / 2;
    fit.sums = sumsAt(*this, w, fit.intercept, context);
  }
  const double rounding = family == NetFamily::Gaussian ? 1e-26 * mean * mean : fit.sums.noise;
  if (fit.sums.loss <= rounding) fit.sums.loss = 0;
  return fit;
}

Vector normalisedWeights(std::optional<ConstVectorView> given, Index rows, ConstIndexView foldId, Index fold,
                         double& total) {
  Vector w = given ? Vector(given->begin(), given->end()) : Vector(rows, 1);
  for (Index i = 0; i < foldId.size; ++i) {
    if (foldId[i] == fold) w[i] = 0;
  }
  total = sumAbs(w);
  if (!std::isfinite(total) || std::any_of(w.begin(), w.end(), [](double weight) { return weight < 0; })) {
    throw Error(kValue, "expected weights that are not negative, with a finite sum");
  }
  if (total > 0) divideBy(total, w);
  return w;
}

}  // namespace eigenstat::core::penalized
