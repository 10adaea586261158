#pragma once

#include "core/stats/least_squares.h"

namespace eigenstat::core {

/// Lengths are roots of weighted sums of squares, which could themselves overflow.
struct LinearModelFacts {
  Index rank;
  Index dfResidual;
  double s;
  double residualLength;
  /// Of the fitted values less the offset: about 0, and about their mean.
  double fittedLength;
  double centredLength;
};

/// fitLeastSquares with an offset, which the fitted values include.
LinearModelFacts fitLinearModel(ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights,
                                std::optional<ConstVectorView> offset, LmMethod method, double tol,
                                VectorView coefficients, VectorView se, MatrixView root, VectorView fitted,
                                VectorView residuals, const Context& context);

/// The sum of squares that each column adds to those before it, in `gains`; NaN for one that depends on them.
void sequentialGains(ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights,
                     std::optional<ConstVectorView> offset, double tol, VectorView gains, const Context& context);

}  // namespace eigenstat::core
