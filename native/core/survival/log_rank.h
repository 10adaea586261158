#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

struct LogRank {
  double statistic;
  /// The rank of the variance.
  Index df;
};

/// Harrington and Fleming's test, on rows that sortByTime has sorted: each event time has the weight S^rho, where S is
/// its stratum's curve just before. `counts` gets a row for each group, with its rows and its observed and expected
/// events, and `variance` the covariance of observed less expected. It takes time in proportion to rows × groups.
LogRank logRank(ConstVectorView stop, ConstVectorView event, ConstIndexView groups, ConstIndexView ends, double rho,
                MatrixView counts, MatrixView variance, const Context& context);

}  // namespace eigenstat::core
