#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// A similarity that makes a matrix's eigenvalues as accurate as they can be, and exact where it is triangular.
/// Element k of an eigenvector of the balanced matrix, times scales[k], is element order[k] of the original's.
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
