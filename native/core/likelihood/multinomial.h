#pragma once

#include "core/design/design.h"
#include "core/likelihood/classes.h"

// The multinomial logit model. Each class but the first has a linear predictor, its log odds against the first. An
// offset of one column is added to each of them; one with a column for every class is added to that class's own.
namespace eigenstat::core {

/// Gives the log-likelihood, and writes its gradient and the lower triangle of the information.
/// @param parameters In the working `basis`, one class after another.
double evaluateMultinomial(DesignArrays arrays, ConstMatrixView basis, Index classes, ClassRows rows,
                           ConstVectorView parameters, VectorView gradient, MatrixView information,
                           const Context& context);

/// Turns each row's linear predictors, with one for the first class too, into probabilities.
void multinomialProbabilities(MatrixView values, const Context& context);

/// Turns those probabilities into the derivatives of each row's log-likelihood, before its weight, by its linear
/// predictors.
void multinomialResiduals(ClassRows rows, MatrixView values, const Context& context);

}  // namespace eigenstat::core
