#pragma once

#include "core/models/irls.h"

namespace eigenstat::core {

struct GlmFacts {
  Index rank;
  /// Rows that have weight.
  Index observations;
  Index iterations;
  bool converged;
  bool atBoundary;
  Index shortenedSteps;
  /// Means that are 0 or 1 but for rounding, and means that were still on their way there.
  Index extremes;
  Index runaways;
  double deviance;
  double nullDeviance;
  /// Σ working weight · working residual², which estimates the dispersion.
  double pearson;
  double logLikelihood;
};

/// `se` and `root` are for a dispersion of 1; `root` is as fitLeastSquares gives it.
GlmFacts fitGeneralizedModel(ConstMatrixView x, GlmRows rows, IrlsControl control, bool hasIntercept,
                             std::optional<ConstVectorView> start, VectorView coefficients, VectorView se,
                             MatrixView root, VectorView eta, VectorView mu, VectorView workingWeights,
                             const Context& context);

struct RefitFacts {
  Index rank;
  bool converged;
  double deviance;
};

/// A fit of which only the deviance is wanted. With `eta` it starts from there, and leaves its own.
RefitFacts refitGeneralizedModel(ConstMatrixView x, GlmRows rows, IrlsControl control, std::optional<VectorView> eta,
                                 const Context& context);

enum class ResidualKind { Deviance, Pearson, Working };

void generalizedResiduals(GlmRows rows, ConstVectorView eta, ResidualKind kind, VectorView residuals,
                          const Context& context);

/// Turns linear predictors into means.
void invertLink(LinkName link, VectorView values, const Context& context);

}  // namespace eigenstat::core
