#pragma once

#include "core/runtime/context.h"

// A few eigenpairs of a symmetric operator that the caller applies, to one block of vectors at a time. The first
// `locked` columns of the basis are eigenvectors that are already known, and the search stays orthogonal to them.
namespace eigenstat::core {

enum class Which { LargestMagnitude, Largest, Smallest };

struct LanczosGoal {
  Which which;
  /// The tolerance on each residual, relative to its eigenvalue or to 10⁻⁴ of the largest, whichever is greater.
  double tolerance;
  /// An absolute tolerance: a residual this small has converged whatever its eigenvalue.
  double negligible;
};

/// The Krylov basis has `size` columns. The operator is next applied to the last `width` of them, and in exact
/// arithmetic the product has components along only the last `coupled`.
struct LanczosState {
  Index size;
  Index width;
  Index coupled;
};

struct LanczosProgress {
  Index size;
  /// 0 once the results are written.
  Index width;
  Index coupled;
  /// The largest residual of a wanted pair, as the tolerance measures it.
  double error;
  /// The largest difference of xᵀAy from yᵀAx within the block, relative to the operator's size.
  double asymmetry;
  /// The extreme values so far, each moved outwards by its residual.
  double lowest;
  double highest;
};

/// Fills the `width` columns after the locked ones with seeded random orthonormal vectors. If `mixed` is not 0, they
/// are random combinations of the `mixed` columns that now follow the locked ones.
void startLanczos(MatrixView basis, Index locked, Index width, Index mixed, Index seed, const Context& context);

/// One Lanczos step: takes the operator's `product` with the last block (overwriting it) and adds the next block to
/// `basis`. `projected` is square, and its size limits the Krylov basis. Either that is the whole space, or it holds
/// the wanted pairs plus three blocks and `basis` has room for one more block. `values` gets the current wanted
/// eigenvalues, best first. On convergence their vectors, at least a block of them, follow the locked columns.
LanczosProgress advanceLanczos(MatrixView basis, Index locked, MatrixView projected, LanczosState state,
                               MatrixView product, LanczosGoal goal, VectorView values, const Context& context);

}  // namespace eigenstat::core
