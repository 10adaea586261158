#pragma once

#include "core/design/design.h"
#include "core/mixed/random_effects.h"
#include "core/models/glm_rows.h"

namespace eigenstat::core::mixed {

/// A generalised mixed model as JavaScript holds it.
struct GeneralizedArrays {
  DesignArrays design;
  /// Its columns combine the design's into independent ones, whose mean squares are near 1.
  ConstMatrixView basis;
  RandomArrays random;
  /// Its offset is the linear predictor of the fixed effects' starting values.
  GlmRows rows;
  /// Whether some of the fixed effects are on their way to infinity.
  bool isSeparated;
};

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
/// @param allowsRestarts Whether to search from other variances too.
GeneralizedFacts fitGeneralizedMixed(GeneralizedArrays arrays, std::optional<ConstVectorView> startTheta,
                                     bool allowsRestarts, GeneralizedOutputs outputs, const Context& context);

/// For each column of `thetas`, the deviance at the best coefficients, up to a constant; infinity where that fails.
void generalizedDeviancesAt(GeneralizedArrays arrays, ConstMatrixView thetas, VectorView deviances,
                            const Context& context);

}  // namespace eigenstat::core::mixed
