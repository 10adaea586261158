#pragma once

#include "core/design/design.h"
#include "core/likelihood/classes.h"
#include "core/likelihood/intervals.h"

// The cumulative link model: a row's class is at most k with probability F(threshold k − η), for its linear predictor
// η.
namespace eigenstat::core {

/// Gives the log-likelihood, and writes its gradient and the lower triangle of the information. Gives NaN where the
/// thresholds do not ascend.
/// @param parameters The slopes in the working `basis`, and then the thresholds.
double evaluateOrdinal(DesignArrays arrays, ConstMatrixView basis, OrdinalLink link, ClassRows rows,
                       ConstVectorView parameters, VectorView gradient, MatrixView information, const Context& context);

/// Writes a column for each class.
void ordinalProbabilities(OrdinalLink link, ConstVectorView thresholds, ConstVectorView eta, MatrixView probabilities,
                          const Context& context);

/// Writes the derivatives of each row's log-likelihood, before its weight: by η, and then by each threshold.
void ordinalResiduals(OrdinalLink link, ConstVectorView thresholds, ConstVectorView eta, ClassRows rows,
                      MatrixView residuals, const Context& context);

}  // namespace eigenstat::core
