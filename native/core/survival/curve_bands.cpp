#include "core/survival/curve_bands.h"

#include <cmath>
#include <limits>
#include <numeric>

#include "core/survival/kaplan_meier.h"
#include "core/survival/sorted_rows.h"

namespace eigenstat::core {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr double kRightAngle = 1.5707963267948966;
/// A curve this near to a half is taken to lie on it, since a product of fractions is rounded.
constexpr double kNearHalf = 0x1p-26;
constexpr Index kPointsPerTask = 1 << 14;
constexpr Index kSummaryColumns = 5;

/// The bound at a signed distance from `s`, which is strictly between 0 and 1.
double boundAt(BandScale scale, double s, double distance) {
  switch (scale) {
    case BandScale::Log:
      return std::min(s * std::exp(distance / s), 1.0);
    case BandScale::LogLog:
      return std::exp(std::log(s) * std::exp(distance / (s * std::log(s))));
    case BandScale::Logit:
      return s / (s + (1 - s) * std::exp(-distance / (s * (1 - s))));
    case BandScale::Arcsine: {
      const double angle = std::asin(std::sqrt(s)) + distance / (2 * std::sqrt(s * (1 - s)));
      const double root = std::sin(std::clamp(angle, 0.0, kRightAngle));
      return root * root;
    }
    case BandScale::Plain:
      break;
  }
  return std::clamp(s + distance, 0.0, 1.0);
}

/// Where the curve lies on a half until it falls further, this is the middle of that stretch.
double timeOfHalf(ConstVectorView times, ConstVectorView curve) {
  const double* reached = std::find_if(curve.begin(), curve.end(), [](double s) { return s < 0.5 + kNearHalf; });
  if (reached == curve.end()) return kNaN;
  const double time = times[reached - curve.begin()];
  if (*reached <= 0.5 - kNearHalf) return time;
  const double* below = std::find_if(reached, curve.end(), [&](double s) { return s < *reached; });
  return below == curve.end() ? time : time / 2 + times[below - curve.begin()] / 2;
}

}  // namespace

void curveBands(BandScale scale, double z, MatrixView points, const Context& context) {
  expectColumnMajor(points, points.rows, kPointColumns);
  context.parallelRanges(points.rows, kPointsPerTask, [&](Index first, Index count) {
    for (Index point = first; point < first + count; ++point) {
      const double s = points(point, kSurvival);
      const double distance = z * points(point, kStandardError);
      const bool isExact = distance == 0 || s == 1;
      points(point, kLower) = isExact ? s : boundAt(scale, s, -distance);
      points(point, kUpper) = isExact ? s : boundAt(scale, s, distance);
    }
  });
}

void summariseCurves(ConstMatrixView points, ConstIndexView pointEnds, MatrixView out, const Context& context) {
  expectColumnMajor(points, points.rows, kPointColumns);
  expectShape(out, pointEnds.size, kSummaryColumns);
  const Indices bounds = stratumBounds(pointEnds, points.rows);
  context.sizedFor(passWork(points)).parallelFor(out.rows, [&](Index curve) {
    const ConstMatrixView own = points.middleRows(bounds[curve], bounds[curve + 1] - bounds[curve]);
    expect(!own.empty(), "a point in each curve");
    out(curve, 0) = *std::max_element(own.col(kAtRisk).begin(), own.col(kAtRisk).end());
    out(curve, 1) = std::accumulate(own.col(kEvents).begin(), own.col(kEvents).end(), 0.0);
    out(curve, 2) = timeOfHalf(own.col(kTime), own.col(kSurvival));
    out(curve, 3) = timeOfHalf(own.col(kTime), own.col(kLower));
    out(curve, 4) = timeOfHalf(own.col(kTime), own.col(kUpper));
  });
}

}  // namespace eigenstat::core
