#pragma once

#include "core/models/glm_rows.h"

namespace eigenstat::core {

/// The sums over the rows that are needed to estimate the negative binomial's θ, with the means held fixed.
struct ThetaSums {
  /// The log-likelihood's first derivative by θ, and minus its second.
  double score;
  double information;
  /// Σ weight · (y / μ − 1)², which gives a first estimate.
  double spread;
};

/// At `rows.theta` and the linear predictor `eta`.
ThetaSums sumForTheta(GlmRows rows, ConstVectorView eta, const Context& context);

}  // namespace eigenstat::core
