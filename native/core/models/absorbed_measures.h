#pragma once

#include "core/models/glm_rows.h"

// What a model with absorbed effects measures of its rows, apart from the fit.
namespace eigenstat::core {

/// Whether all the rows of each of the `count` levels of `inner` have the same code in `outer`.
bool isNested(ConstIndexView inner, Index count, ConstIndexView outer, const Context& context);

/// The Poisson log-likelihood where each mean is its response, with Γ(y + 1) for the factorial.
double saturatedPoissonLikelihood(ConstVectorView y, std::optional<ConstVectorView> weights, const Context& context);

}  // namespace eigenstat::core
