#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Balancing: a similarity transform (permutation and scaling) that improves the accuracy of eigenvalues, and makes
/// them exact for a triangular matrix. Element k of a balanced eigenvector, times scales[k], is element order[k] of the
/// original matrix's eigenvector.
struct Balance {
  /// Balances `a` in place.
  Balance(MatrixView a, const Context& context);

  Indices order;
  Vector scales;
  /// The balanced matrix is upper triangular outside this block of its diagonal.
  Index coupledFirst;
  Index coupledSize;
};

}  // namespace eigenstat::core
