#pragma once

#include <optional>

#include "core/stats/problem.h"
#include "core/stats/triangle_methods.h"

namespace eigenstat::core {

struct FitFacts {
  Index rank;
  Index dfResidual;
  /// The residual standard error; NaN without residual degrees of freedom.
  double s;
  /// The norm of √w · residuals.
  double residualLength;
};

/// Writes the fitted values and the residuals of `coefficients`.
void writeResiduals(const Problem& problem, ConstVectorView coefficients, VectorView fitted, VectorView residuals,
                    const Context& context);

/// Writes the solution's coefficients, refined if their condition calls for it, with their fitted values and residuals.
void applySolution(const Problem& problem, const Solution& solution, VectorView coefficients, VectorView fitted,
                   VectorView residuals, const Context& context);

/// @param observations The rows that have weight.
FitFacts factsOf(const Problem& problem, Index observations, Index rank, ConstVectorView residuals,
                 const Context& context);

/// Fits y on x, which is read a tile at a time and never copied. Solution::report describes the outputs.
FitFacts fitLeastSquares(ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights, LmMethod method,
                         double tol, VectorView coefficients, VectorView se, VectorView fitted, VectorView residuals,
                         const Context& context);

}  // namespace eigenstat::core
