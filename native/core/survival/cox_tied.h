#pragma once

#include "core/survival/cox_risk_sets.h"

// Where times are heavily tied, as whole days are in a large sample, the partial likelihood needs only one pass over
// the rows. Those that leave between one time of events and the next have the same hazards, so their risk-weighted
// moments can be summed before the hazards are known.
namespace eigenstat::core {

/// By place. The information is the upper triangle of `ofRows` less that of `ofTimes`.
struct CoxSums {
  double logLikelihood;
  /// Xᵀ diag(weight · expected) X, and in the next column the gradient.
  Workspace ofRows;
  Workspace ofTimes;
};

/// Gives nothing unless there are many rows for each time, none enters late, and no risk needs a shift.
/// @param placed The parameter of each place. All the arguments must have been checked.
std::optional<CoxSums> sumTiedRows(const CoxRows& rows, const RiskSets& sets, std::optional<ConstVectorView> offset,
                                   const Vector& placed, const Context& context);

}  // namespace eigenstat::core
