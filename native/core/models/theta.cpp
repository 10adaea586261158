// With g = (y − μ) / (μ + θ) and r(x) = ψ(x) − log x, a row's score is r(θ + y) − r(θ) + log(1 + g) − g. Written with ψ
// itself, terms of the size of log θ would have to cancel down to 1 / θ².
#include "core/models/theta.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/models/row_sums.h"
#include "core/models/shifted_log_ratio.h"

namespace eigenstat::core {
namespace {

/// From here on, the asymptotic series below are exact to rounding.
constexpr double kMinForSeries = 20;
/// Most counts are smaller than this.
constexpr Index kTabulatedCounts = 128;

/// ψ(x) − log x, and its derivative.
struct Remainder {
  double value;
  double slope;
};

Remainder digammaRemainder(double x) {
  if (x < kMinForSeries) {
    Remainder sum{0, 0};
    double shifted = x;
    for (; shifted < kMinForSeries; ++shifted) sum = {sum.value - 1 / shifted, sum.slope + 1 / (shifted * shifted)};
    const Remainder rest = digammaRemainder(shifted);
    return {sum.value + rest.value + std::log(shifted / x), sum.slope + rest.slope + 1 / shifted - 1 / x};
  }
  const double r = 1 / x;
  const double s = r * r;
  return {-r / 2 - s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s * (1.0 / 240 - s / 132)))),
          s / 2 + s * r * (1.0 / 6 - s * (1.0 / 30 - s * (1.0 / 42 - s * (1.0 / 30 - s * 5 / 66))))};
}

}  // namespace

ThetaSums sumForTheta(GlmRows rows, ConstVectorView eta, const Context& context) {
  expect(rows.family == FamilyName::NegativeBinomial, "the negative binomial family");
  rows.validate();
  expectSize(eta, rows.y.size);
  const double theta = rows.theta;
  Remainder table[kTabulatedCounts];
  for (Index count = 0; count < kTabulatedCounts; ++count)
    table[count] = digammaRemainder(theta + static_cast<double>(count));
  const auto remainderAt = [&](double y) {
    if (!(y >= 0)) return Remainder{kNaN, kNaN};
    const bool isTabulated = y < kTabulatedCounts && y == static_cast<double>(static_cast<Index>(y));
    return isTabulated ? table[static_cast<Index>(y)] : digammaRemainder(theta + y);
  };

  const auto all = sumOverRanges<3>(eta.size, context, [&](Index first, Index count, auto& sums) {
    for (Index start = first; start < first + count; start += GlmTile::kRows) {
      GlmTile tile(rows, start, std::min(GlmTile::kRows, first + count - start));
      tile.moveTo(&eta[start]);
      double logRatios[GlmTile::kRows];
      for (Index i = 0; i < tile.count; i += simd::kLanes) {
        simd::store(logRatios + i,
                    simd::shiftedLogRatio(simd::load(tile.y + i), simd::load(tile.mu + i), simd::broadcast(theta)));
      }
      for (Index i = 0; i < tile.count; ++i) {
        if (tile.weights[i] == 0) continue;
        const double y = tile.y[i];
        const double gap = (y - tile.mu[i]) / (tile.mu[i] + theta);
        const double excess = y / tile.mu[i] - 1;
        const Remainder remainder = remainderAt(y);
        sums[0] += tile.weights[i] * ((remainder.value - table[0].value) + (logRatios[i] - gap));
        sums[1] += tile.weights[i] * ((table[0].slope - remainder.slope) - gap * gap / (y + theta));
        sums[2] += tile.weights[i] * excess * excess;
      }
    }
  });
  return {all[0], all[1], all[2]};
}

}  // namespace eigenstat::core
