#pragma once

#include "core/sparse/compressed.h"

// Eigen's fill-reducing orders. Column k of the ordered matrix is column order[k].
namespace eigenstat::core::sparse {

/// The pattern of a + aᵀ. Its values mean nothing.
Compressed symmetricPattern(Compressed a);

bool hasWholeDiagonal(const Compressed& a);

/// Where a column without a diagonal entry goes.
enum class EmptyDiagonals {
  /// After its neighbours that have one, which gives it a pivot in a saddle-point matrix.
  AfterNeighbours,
  /// As in Eigen. Such columns may then fill a dense block.
  Last,
};

/// Approximate minimum degree, for the rows and columns of a symmetric pattern.
Indices symmetricOrder(const Compressed& pattern, const Context& context,
                       EmptyDiagonals empty = EmptyDiagonals::AfterNeighbours);

/// COLAMD, which keeps the Cholesky factor of aᵀa sparse, and with it the factors of a under any row pivots.
Indices columnOrder(const Compressed& a, const Context& context);

}  // namespace eigenstat::core::sparse
