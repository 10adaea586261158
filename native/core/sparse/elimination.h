#pragma once

#include "core/sparse/compressed.h"

namespace eigenstat::core::sparse {

/// A postordered elimination tree, so that each subtree's columns are consecutive. Indices refer to that order.
struct EliminationTree {
  /// Builds the tree of a symmetric pattern. The postorder has the same fill as `fillReducing`.
  EliminationTree(const Compressed& pattern, const Indices& fillReducing);

  /// How many entries each column of the Cholesky factor has, with the diagonal. Takes time in proportion to the
  /// pattern, so that a factor too large to make is known at once.
  Indices columnCounts(const Compressed& pattern) const;

  Indices order;
  Indices position;
  /// −1 for a root.
  Indices parent;
};

/// A symmetric pattern with the same Cholesky factor as aᵀa has in this order, and no more than twice the entries of a.
Compressed normalPattern(const Compressed& a, const Indices& order);

}  // namespace eigenstat::core::sparse
