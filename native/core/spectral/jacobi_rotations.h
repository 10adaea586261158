#pragma once

#include "core/runtime/views.h"

namespace eigenstat::core {

inline constexpr Index kMaxJacobiBlock = 32;

/// A range of at most kMaxJacobiBlock columns.
struct JacobiBlock {
  Index first;
  Index end;
};

/// The columns that one-sided Jacobi rotates. Calls on different blocks may run at once. Each call gives the largest
/// cosine that it found above the tolerance, or 0.
struct JacobiColumns {
  /// Makes each pair of the block's columns orthogonal in turn.
  double rotateWithin(JacobiBlock block) const;
  /// The same for each pair of one column from either block.
  double rotateBetween(JacobiBlock first, JacobiBlock second) const;

  /// Column j stands for itself times scales[j], a power of two that keeps its squares from overflow and underflow.
  /// The rows are a whole number of packets.
  MatrixView matrix;
  VectorView scales;
  /// Gets the same rotations. It has as many rows as `matrix`, and may have no columns.
  MatrixView basis;
  /// Two columns with a cosine up to this are left alone.
  double tolerance;
};

}  // namespace eigenstat::core
