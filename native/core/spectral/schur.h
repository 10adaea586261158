#pragma once

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

/// a = basis · T · basisᵀ, where T is upper triangular but for a 2 × 2 block for each conjugate pair of eigenvalues.
struct Schur {
  /// Overwrites `a` with T. `a` must be upper triangular outside the diagonal block of `size` from `first`. That block
  /// is iterated alone, so that large entries elsewhere cannot reduce its accuracy.
  Schur(MatrixView a, Index first, Index size, const Context& context);

  Workspace basis;
  /// The eigenvalues, in T's order. Of a pair, the positive imaginary part comes first.
  Vector real;
  Vector imaginary;

 private:
  void iterate(MatrixView a, Index first, Index size, const Context& context);
};

}  // namespace eigenstat::core
