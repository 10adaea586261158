#pragma once

#include <optional>

#include "core/models/family.h"
#include "core/runtime/context.h"

namespace eigenstat::core {

/// d²μ / dη², given μ and dμ / dη there.
double linkCurvature(LinkName link, double eta, double mean, double slope);

/// Writes dμ / dη and d²μ / dη² for each linear predictor. Returns the sum of the means.
double linkDerivatives(LinkName link, ConstVectorView eta, VectorView slopes, std::optional<VectorView> curvatures,
                       const Context& context);

}  // namespace eigenstat::core
