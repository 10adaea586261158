#pragma once

#include "core/mixed/linear_rows.h"

namespace eigenstat::core::mixed {

struct LinearResults {
  VectorView theta;
  /// 0 where a column is aliased.
  VectorView coefficients;
  /// Of the coefficients' covariance over σ², with a column for each that is not aliased.
  MatrixView root;
  /// As RandomEffects::writeModes.
  VectorView modes;
  VectorView fitted;
};

struct LinearFacts {
  double deviance;
  double sigma;
  bool converged;
  Index iterations;
};

/// Fits a linear mixed model. The search begins at the θ of `start`, if there is one.
LinearFacts fitLinearMixed(LinearArrays arrays, std::optional<ConstVectorView> start, LinearResults results,
                           const Context& context);

/// For each column of `thetas`, the deviance at the best coefficients and σ, and that σ. The deviance is infinite where
/// it cannot be computed.
void linearDeviancesAt(LinearArrays arrays, ConstMatrixView thetas, VectorView deviances, VectorView sigmas,
                       const Context& context);

/// The effects' covariances given the data and the coefficients, as System::writeVariances. NaN where a fit that is
/// exact leaves no digits for them.
void conditionalVariances(RandomArrays arrays, std::optional<ConstVectorView> weights, ConstVectorView theta,
                          double sigma, VectorView variances, const Context& context);

/// What Satterthwaite's approximation needs at the optimum: the derivatives of the coefficients' covariance, side by
/// side, by parameters of the variances whose estimates are uncorrelated and have a variance of 1. Gives their number,
/// which is at most one more than θ has. They are NaN where a fit that is exact leaves no digits for them.
Index differentiateCovariance(LinearArrays arrays, ConstVectorView theta, MatrixView jacobians, const Context& context);

}  // namespace eigenstat::core::mixed
