#pragma once

#include "core/survival/cox_risk_sets.h"

// Parameters, gradients and scores are in the order of the design's columns, and are those of the scaled rows.
namespace eigenstat::core {

/// Gives the partial log-likelihood, and writes its gradient and information. The information is Xᵀ diag(expected) X
/// less a sum over the times of mean · meanᵀ, so it takes two products, and no update of a square for each row.
/// @param gross Takes the diagonal of the first product, against which the rounding of the difference is judged.
double evaluateCox(CoxRows rows, RiskSets sets, std::optional<ConstVectorView> offset, VectorView gross,
                   ConstVectorView parameters, VectorView gradient, MatrixView information, const Context& context);

/// Writes each row's score residuals, before its weight and divided by `scales`, at the top of a column of `scores`,
/// which has a row for each place.
void coxScores(CoxRows rows, RiskSets sets, std::optional<ConstVectorView> offset, ConstVectorView parameters,
               ConstVectorView scales, MatrixView scores, const Context& context);

}  // namespace eigenstat::core
