#pragma once

#include "core/runtime/context.h"

// What follows from the table of points that kaplanMeier gives.
namespace eigenstat::core {

/// The scale on which an interval is symmetric.
enum class BandScale { Log, LogLog, Plain, Logit, Arcsine };

/// Fills the bounds, which lie `z` standard errors from the curve.
void curveBands(BandScale scale, double z, MatrixView points, const Context& context);

/// Writes a row for each curve: its greatest risk set, its events, and the times at which the curve and its lower and
/// upper bounds fall to a half, or NaN.
void summariseCurves(ConstMatrixView points, ConstIndexView pointEnds, MatrixView out, const Context& context);

}  // namespace eigenstat::core
