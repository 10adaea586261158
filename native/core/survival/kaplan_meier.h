#pragma once

#include <optional>

#include "core/runtime/context.h"

// Kaplan–Meier curves, one for each stratum of rows that sortByTime has sorted. A table of points has a row for each
// distinct time of each curve in turn.
namespace eigenstat::core {

/// The columns of a table of points.
enum PointColumn { kTime, kAtRisk, kEvents, kCensored, kSurvival, kStandardError, kLower, kUpper, kPointColumns };

/// Writes the row of the table after each curve's last.
void countCurvePoints(ConstVectorView stop, ConstIndexView ends, IndexView pointEnds, const Context& context);

/// Fills `points` up to the standard errors. Those are Greenwood's, or if `isRobust` the infinitesimal jackknife's,
/// over `clusters` or else over the rows. A cluster's code is below the number of rows.
void kaplanMeier(std::optional<ConstVectorView> start, ConstVectorView stop, ConstVectorView event,
                 std::optional<ConstVectorView> weights, std::optional<ConstIndexView> byStart, ConstIndexView ends,
                 bool isRobust, std::optional<ConstIndexView> clusters, MatrixView points, const Context& context);

}  // namespace eigenstat::core
