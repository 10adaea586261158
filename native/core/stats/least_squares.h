#pragma once

#include <optional>

#include "core/stats/triangle_methods.h"

namespace eigenstat::core {

struct FitFacts {
  Index rank;
  Index dfResidual;
  /// The residual standard error; NaN without residual degrees of freedom.
  double s;
  /// Of √w · residuals.
  double residualLength;
};

/// Fits y on x, which is read a tile at a time and never copied. Solution::report describes the outputs.
FitFacts fitLeastSquares(ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights, LmMethod method,
                         double tol, VectorView coefficients, VectorView se, std::optional<MatrixView> root,
                         VectorView fitted, VectorView residuals, const Context& context);

}  // namespace eigenstat::core
