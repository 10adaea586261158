#pragma once

#include "core/models/glm_rows.h"

// Statistics of the rows that a fixed-effects model needs besides the fit itself.
namespace eigenstat::core {

/// Whether all the rows of each of the `count` levels of `inner` have the same code in `outer`.
bool isNested(ConstIndexView inner, Index count, ConstIndexView outer, const Context& context);

/// The log-likelihood of the saturated Poisson model (μ = y), with Γ(y + 1) for the factorial.
double saturatedPoissonLikelihood(ConstVectorView y, std::optional<ConstVectorView> weights, const Context& context);

}  // namespace eigenstat::core
