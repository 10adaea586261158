#pragma once

#include "core/sparse/compressed.h"

namespace eigenstat::core::truncated {

struct SparseFacts {
  /// Whether the matrix is exactly symmetric, judged by a 64-bit hash of its entries.
  bool isMirrored;
  /// Gershgorin's bounds on the eigenvalues.
  double lowest;
  double highest;
};

/// For a square matrix. Throws ERR_NOT_FINITE.
SparseFacts inspectSparse(sparse::SparseView a, const Context& context);

/// Makes a nearly symmetric matrix exactly so. Throws ERR_NOT_SYMMETRIC.
sparse::Compressed symmetriseSparse(sparse::SparseView a);

/// The Chebyshev polynomial of this degree in (a − centre) / radius.
struct Chebyshev {
  Index degree;
  double centre;
  double radius;
};

/// y = p(aᵀ) x, where a matrix that is not square takes only p(t) = t. `scratch` has 4 cells for each row of x, and
/// twice that for a degree above 1, and 4 more.
void sparseTransposedTimes(sparse::SparseView a, Chebyshev p, ConstMatrixView x, MatrixView y, VectorView scratch,
                           const Context& context);

}  // namespace eigenstat::core::truncated
