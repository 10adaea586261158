#include "core/survival/kaplan_meier.h"

#include <cmath>
#include <limits>

#include "core/survival/curve_jackknife.h"
#include "core/survival/sorted_rows.h"

namespace eigenstat::core {
namespace {

constexpr Index kPointsPerCheckpoint = 1 << 16;

/// The rows of one curve.
struct CurveRows {
  ConstVectorView start;
  ConstVectorView stop;
  ConstVectorView event;
  ConstVectorView weights;
  ConstIndexView byStart;
  Index first = 0;
  Index end = 0;

  bool hasStarts() const { return start.size > 0; }
  double weight(Index position) const { return weights.size > 0 ? weights[position] : 1; }
};

Index countTimes(ConstVectorView stop, Index first, Index end) {
  Index count = first < end ? 1 : 0;
  for (Index i = first + 1; i < end; ++i) count += stop[i] != stop[i - 1];
  return count;
}

/// Fills the times and the counts, from the last time back, so that without starts a risk set only grows. The column of
/// survival gets those who outlive each time: taking the events from the risk set could lose all their digits.
void countRiskSets(const CurveRows& rows, MatrixView points, const Context& context) {
  MemberSum atRisk;
  Index position = rows.end;
  Index unstarted = rows.end;
  for (Index point = points.rows - 1; point >= 0 && position > rows.first; --point) {
    if (point % kPointsPerCheckpoint == 0) context.checkpoint();
    const double time = rows.stop[position - 1];
    for (; rows.hasStarts() && unstarted > rows.first && rows.start[rows.byStart[unstarted - 1]] >= time; --unstarted)
      atRisk.remove(rows.weight(rows.byStart[unstarted - 1]));
    const double later = atRisk.value();
    double events = 0;
    double censored = 0;
    do {
      const double weight = rows.weight(--position);
      const double ofEvent = weight * rows.event[position];
      events += ofEvent;
      censored += weight - ofEvent;
      atRisk.add(weight);
    } while (position > rows.first && rows.stop[position - 1] == time);
    points(point, kTime) = time;
    points(point, kAtRisk) = later + censored + events;
    points(point, kEvents) = events;
    points(point, kCensored) = censored;
    points(point, kSurvival) = later + censored;
  }
}

/// Needs the column of survival as countRiskSets leaves it. Writes the variances of log survival.
void addJackknifeVariances(const CurveRows& rows, CurveJackknife& jackknife, MatrixView points,
                           const Context& context) {
  // The variance does not depend on the unit of the weights, whose squares could overflow.
  const VectorView atRisk = points.col(kAtRisk);
  const double unit = std::max(*std::max_element(atRisk.begin(), atRisk.end()), std::numeric_limits<double>::min());
  jackknife.reset(rows.first, rows.end);
  Index position = rows.first;
  Index started = rows.first;
  for (Index point = 0; point < points.rows && position < rows.end; ++point) {
    if (point % kPointsPerCheckpoint == 0) context.checkpoint();
    for (; started < rows.end; ++started) {
      const Index row = rows.hasStarts() ? rows.byStart[started] : started;
      if (rows.hasStarts() && rows.start[row] >= points(point, kTime)) break;
      jackknife.enter(row, rows.weight(row) / unit);
    }
    const Index end = endOfTies(rows.stop, position, rows.end);
    const double survivors = points(point, kSurvival);
    // The events leave first. Charging them with the survivors would take large terms from one another.
    for (Index row = position; row < end; ++row) {
      const double weight = rows.weight(row);
      if (rows.event[row] != 0 && weight > 0) jackknife.leave(row, weight / unit, weight / atRisk[point]);
    }
    if (survivors > 0) jackknife.chargeSurvivors(points(point, kEvents) / atRisk[point] / (survivors / unit));
    for (; position < end; ++position) {
      if (rows.event[position] == 0) jackknife.leave(position, rows.weight(position) / unit, 0);
    }
    points(point, kStandardError) = jackknife.variance();
  }
}

void multiplyOut(bool isRobust, MatrixView points) {
  double survival = 1;
  double greenwood = 0;
  for (Index point = 0; point < points.rows; ++point) {
    if (const double events = points(point, kEvents); events > 0) {
      survival *= points(point, kSurvival) / points(point, kAtRisk);
      greenwood += events / points(point, kAtRisk) / points(point, kSurvival);
    }
    points(point, kSurvival) = survival;
    // Where the curve has reached 0, Greenwood's is 0 × ∞.
    points(point, kStandardError) = survival * std::sqrt(isRobust ? points(point, kStandardError) : greenwood);
  }
}

}  // namespace

void countCurvePoints(ConstVectorView stop, ConstIndexView ends, IndexView pointEnds, const Context&) {
  const Indices bounds = stratumBounds(ends, stop.size);
  expectSize(pointEnds, ends.size);
  Index count = 0;
  for (Index s = 0; s < ends.size; ++s) {
    count += countTimes(stop, bounds[s], bounds[s + 1]);
    pointEnds[s] = static_cast<std::int32_t>(count);
  }
}

void kaplanMeier(std::optional<ConstVectorView> start, ConstVectorView stop, ConstVectorView event,
                 std::optional<ConstVectorView> weights, std::optional<ConstIndexView> byStart, ConstIndexView ends,
                 bool isRobust, std::optional<ConstIndexView> clusters, MatrixView points, const Context& context) {
  const Indices bounds = stratumBounds(ends, stop.size);
  expectSize(event, stop.size);
  if (weights) expectSize(*weights, stop.size);
  expect(start.has_value() == byStart.has_value(), "the starts together with their order");
  const Indices entries = byStart ? Indices(byStart->begin(), byStart->end()) : Indices();
  if (start) {
    expectSize(*start, stop.size);
    expectSize(*byStart, stop.size);
    expectIndices(entries, stop.size);
  }
  std::vector<Index> firstPoints(1);
  for (Index s = 0; s < ends.size; ++s)
    firstPoints.push_back(firstPoints.back() + countTimes(stop, bounds[s], bounds[s + 1]));
  expectColumnMajor(points, firstPoints.back(), kPointColumns);

  std::optional<CurveJackknife> jackknife;
  if (isRobust) jackknife.emplace(clusters, stop.size);
  const auto fitCurve = [&](Index s) {
    const MatrixView own = points.middleRows(firstPoints[s], firstPoints[s + 1] - firstPoints[s]);
    if (own.empty()) return;
    const ConstVectorView none;
    const CurveRows rows{start.value_or(none), stop, event, weights.value_or(none), entries, bounds[s], bounds[s + 1]};
    countRiskSets(rows, own, context.serial());
    if (isRobust) addJackknifeVariances(rows, *jackknife, own, context.serial());
    multiplyOut(isRobust, own);
  };
  // The curves share the jackknife's clusters, so those go one at a time.
  context.sizedFor(isRobust ? 0 : passWork(points)).parallelFor(ends.size, fitCurve);
}

}  // namespace eigenstat::core
