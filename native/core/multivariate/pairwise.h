#pragma once

#include "core/multivariate/column_summary.h"
#include "core/multivariate/covariance.h"
#include "core/multivariate/pair_sums.h"

// Each pair of columns on the rows that neither misses. Only the lower triangle of `out` is written.
namespace eigenstat::core {

using Summaries = std::vector<ColumnSummary>;

inline double measure(const PairSums& sums, Association association) {
  return association == Association::Covariance ? sums.covariance() : sums.correlation();
}

/// Covariances, or Pearson's correlations.
void associateOnSharedRows(ConstMatrixView x, const Summaries& columns, Association association, MatrixView out,
                           const Context& context);

/// Spearman's correlations of the pairs with a missing cell, each ranked again on its shared rows.
void correlateIncompleteRanks(ConstMatrixView ranks, const Summaries& columns, MatrixView out, const Context& context);

}  // namespace eigenstat::core
