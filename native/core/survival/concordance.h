#pragma once

#include "core/survival/cox_risk_sets.h"

namespace eigenstat::core {

struct Concordance {
  double value;
  double stdError;
};

/// Harrell's concordance: over the pairs of an event and a row that outlasts it in its stratum, the share in which the
/// event has the larger `eta`, with ties as halves. Its error is the infinitesimal jackknife's. NaN without pairs.
/// @param clusters The cluster of each row of the frame, whose row at each position is in `order`.
Concordance concordance(CoxTimes rows, ConstVectorView eta, ConstIndexView order,
                        std::optional<ConstIndexView> clusters, const Context& context);

}  // namespace eigenstat::core
