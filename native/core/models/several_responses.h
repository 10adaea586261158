#pragma once

#include "core/stats/reduction.h"

namespace eigenstat::core {

struct SeveralResponses {
  /// A column for each.
  ConstMatrixView y;
  std::optional<ConstVectorView> weights;
  std::optional<ConstVectorView> offset;
};

/// Reduces the rows of √w [x y] in one factorisation, so that the last columns of `reduction` are the responses, less
/// the offset and less their `levels`. A level is 0 unless x starts with an intercept, a column of ones.
///
/// With `method.triesCrossProduct`, gives the number of rows that have weight if `triangleIfWellConditioned` found the
/// triangle. Otherwise gives 0.
Index reduceResponses(DesignArrays arrays, SeveralResponses rows, ReductionMethod method, bool startsWithIntercept,
                      ReducedRows reduction, VectorView levels, const Context& context);

}  // namespace eigenstat::core
