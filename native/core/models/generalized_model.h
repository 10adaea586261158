#pragma once

#include "core/design/design.h"
#include "core/models/glm_rows.h"

// The passes over a glm's rows. lib/models/reweighting/irls.ts iterates, so the rows may be a batch of a stream.
namespace eigenstat::core {

/// Under separation, each iteration roughly halves the distance from a mean to its response of 0 or 1. A distance that
/// shrinks below this factor is taken as a sign of separation.
inline constexpr double kSeparationShrink = 0.6;

/// How close a separated mean is to its response when the fit stops. A large deviance stops the fit sooner.
inline double separationGap(double epsilon, double deviance) { return std::clamp(epsilon * deviance, 1e-3, 0.1); }

/// Writes the linear predictor of `coefficients`, or without them R's start, and the least-squares problem that gives
/// the next step. Gives the deviance, which is NaN where the family or the link does not allow some row.
double lineariseGlm(const Design& design, const GlmRows& rows, std::optional<ConstVectorView> coefficients,
                    VectorView eta, VectorView workingWeights, VectorView workingResponses, const Context& context);

/// The same for a design as JavaScript holds it.
double evaluateGlm(DesignArrays arrays, GlmRows rows, std::optional<ConstVectorView> coefficients, VectorView eta,
                   VectorView workingWeights, VectorView workingResponses, const Context& context);

/// Sums that do not depend on the fit.
struct GlmTotals {
  double weight;
  double weightedResponse;
  /// Rows that have weight, and rows that have more than one trial.
  double observations;
  double repeated;
};

GlmTotals totalGlmRows(GlmRows rows, const Context& context);

/// What is known of the whole fit, of which the rows may be a part.
struct GlmOutcome {
  GlmTotals totals;
  double deviance;
  double epsilon;
  bool hasIntercept;
};

struct GlmSums {
  /// Counts of means that are numerically 0 or 1, and of means that were still converging to 0 or 1 (separation).
  double extremes;
  double separatedRows;
  /// Σ working weight · working residual², which estimates the dispersion.
  double pearson;
  double logLikelihood;
  /// The deviance of the mean response, or without an intercept, of the offset alone.
  double nullDeviance;
};

/// @param before The linear predictor before the last step, whose working weights R reports.
GlmSums summariseGlm(GlmRows rows, ConstVectorView before, ConstVectorView eta, GlmOutcome outcome,
                     const Context& context);

/// Three kinds of residual, and the working weight.
enum class GlmRowValue { Deviance, Pearson, Working, Weight };

void glmRowValues(GlmRows rows, ConstVectorView eta, GlmRowValue kind, VectorView values, const Context& context);

/// Turns linear predictors into means.
void invertLink(LinkName link, VectorView values, const Context& context);

}  // namespace eigenstat::core
