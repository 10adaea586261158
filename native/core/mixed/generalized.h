#pragma once

#include "core/design/design.h"
#include "core/mixed/random_effects.h"
#include "core/models/glm_rows.h"

namespace eigenstat::core::mixed {

/// What a fit writes. RandomEffects describes the layouts.
struct GeneralizedOutputs {
  VectorView theta;
  /// What the coefficients must move by, from those that gave the offset.
  VectorView changes;
  /// A root of their covariance, with a column for each of the basis.
  MatrixView root;
  VectorView modes;
  /// The linear predictor.
  VectorView eta;
  /// For each term, 1 where each of its levels has only failures or only successes.
  IndexView separated;
};

struct GeneralizedFacts {
  /// False where no variance that was tried has modes within the range of the link. Nothing is written then.
  bool isFeasible;
  bool converged;
  Index iterations;
  /// What Laplace's approximation adds to −2 times the log-likelihood at the modes.
  double penalty;
  double residualDeviance;
};

/// Fits a generalised linear mixed model by Laplace's approximation.
/// @param basis Its columns combine the design's into independent ones, whose mean squares are near 1.
/// @param rows Its offset is the linear predictor of the fixed effects' starting values.
/// @param isSeparated Whether some of them are on their way to infinity.
GeneralizedFacts fitGeneralizedMixed(DesignArrays arrays, ConstMatrixView basis, RandomArrays random, GlmRows rows,
                                     bool isSeparated, std::optional<ConstVectorView> startTheta,
                                     GeneralizedOutputs outputs, const Context& context);

}  // namespace eigenstat::core::mixed
