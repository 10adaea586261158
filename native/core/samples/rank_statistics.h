#pragma once

#include "core/runtime/context.h"

// What the tests on ranks need of their samples. NaN is missing.
namespace eigenstat::core {

/// Sums over the runs of equal values, each of length t.
struct TieCounts {
  /// Σ t (t − 1)
  double pairs = 0;
  /// Σ t (t − 1) (t − 2)
  double triples = 0;
};

/// Writes the values that are not missing, ascending, to the start of `out`. Returns how many there are.
Index sortValues(ConstVectorView values, VectorView out, const Context& context);

/// Writes each value's rank, from 1. Ties share their mean rank, and missing values stay missing.
TieCounts rankValues(ConstVectorView values, VectorView out, const Context& context);

/// Ranks all the values together, and writes the size and the sum of the ranks of each group.
TieCounts sumRanks(ConstVectorView values, ConstIndexView groups, VectorView sizes, VectorView sums,
                   const Context& context);

struct PairCounts {
  /// Concordant pairs of rows less discordant ones.
  double score;
  /// The TieCounts of each variable.
  double xPairs;
  double xTriples;
  double yPairs;
  double yTriples;
};

/// For Kendall's tau, in n log n. No value may be missing.
PairCounts countConcordance(ConstVectorView x, ConstVectorView y, const Context& context);

}  // namespace eigenstat::core
