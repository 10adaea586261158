#pragma once

#include "core/runtime/context.h"

// The null distributions of rank statistics without ties. Each function gives P(statistic ≤ q). All three are
// symmetric, so an upper tail is a lower one, and keeps its relative accuracy.
namespace eigenstat::core {

/// Wilcoxon's signed-rank statistic of n values, up to 1,000.
double signedRankTail(Index q, Index n, const Context& context);

/// Mann and Whitney's count for samples of m and n values, where m · n is up to 62,500.
double rankSumTail(Index q, Index m, Index n, const Context& context);

/// The number of concordant pairs among n rows, up to 1,000.
double kendallTail(Index q, Index n, const Context& context);

}  // namespace eigenstat::core
