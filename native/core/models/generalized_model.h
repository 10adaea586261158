#pragma once

#include "core/design/design.h"
#include "core/models/glm_rows.h"

// The passes over a glm's rows. lib/models/reweighting/irls.ts iterates, so the rows may be a batch of a stream.
namespace eigenstat::core {

/// Under separation a mean comes at least about twice as near its extreme response at each step, however many are
/// taken.
inline constexpr double kRunawayShrink = 0.6;

/// How near such a mean is by the time that the fit stops, which with a large deviance it does sooner.
inline double runawayGap(double epsilon, double deviance) { return std::clamp(epsilon * deviance, 1e-3, 0.1); }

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
  /// Means that are 0 or 1 but for rounding, and means that were still on their way there.
  double extremes;
  double runaways;
  /// Σ working weight · working residual², which estimates the dispersion.
  double pearson;
  double logLikelihood;
  /// About the mean response; without an intercept, about the offset.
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
