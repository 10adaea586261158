#pragma once

#include <optional>

#include "core/stats/triangle_methods.h"

namespace eigenstat::core {

struct FitFacts {
  Index rank;
  Index dfResidual;
  /// The residual standard error; NaN without residual degrees of freedom.
  double s;
};

/// Fits y on x, which is read a tile at a time and never copied. Dropped columns get NaN.
FitFacts fitLeastSquares(ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights, LmMethod method,
                         double tol, VectorView coefficients, VectorView se, VectorView fitted, VectorView residuals,
                         const Context& context);

}  // namespace eigenstat::core
