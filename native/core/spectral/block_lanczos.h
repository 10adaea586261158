#pragma once

#include "core/runtime/context.h"

// A few eigenpairs of a symmetric operator that the caller applies, to one block of vectors at a time. The first
// `locked` columns of the basis are eigenvectors that are already known, and the search stays orthogonal to them.
namespace eigenstat::core {

enum class Which { LargestMagnitude, Largest, Smallest };

struct LanczosGoal {
  Which which;
  /// On each residual, relative to its value. A value below 10⁻⁴ of the largest counts as that large.
  double tolerance;
  /// A residual that is small enough whatever its value.
  double negligible;
};

/// The search has `size` columns. The operator is next applied to the last `width` of them, and the product has parts
/// along the last `coupled`.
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

/// Fills the `width` columns after the locked ones with seeded orthonormal vectors. Unless `mixed` is 0, they are
/// combinations of that many columns which stand there now.
void startLanczos(MatrixView basis, Index locked, Index width, Index mixed, Index seed, const Context& context);

/// Takes in the operator's `product` with the last block, which it overwrites, and adds the next block to `basis`.
/// `projected` is square, and its size is the most that the search grows to. Either that is the whole space, or it
/// holds the wanted pairs and three blocks, and `basis` has room for one more block. `values` gets the wanted values so
/// far, the best first. At the end their vectors, and at least a block's worth, follow the locked ones.
LanczosProgress advanceLanczos(MatrixView basis, Index locked, MatrixView projected, LanczosState state,
                               MatrixView product, LanczosGoal goal, VectorView values, const Context& context);

}  // namespace eigenstat::core
