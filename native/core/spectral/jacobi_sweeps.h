#pragma once

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

/// One-sided Jacobi: rotates pairs of columns of a square matrix until all are orthogonal, and those of a basis alike.
class JacobiSweeps {
 public:
  JacobiSweeps(Index size, bool hasBasis);

  /// The caller fills both. `basis` is empty unless `hasBasis`.
  MatrixView matrix() const { return cells_.block(0, 0, size_, size_); }
  MatrixView basis() const { return cells_.block(0, size_, size_, cells_.cols - size_ - 1); }

  /// matrix · basisᵀ = left · diag(values) · rightᵀ, descending. Without a basis, `left` and `right` are not written.
  void decompose(VectorView values, MatrixView left, MatrixView right, const Context& context);

 private:
  /// What each column of the matrix has been divided by.
  VectorView scales() const { return cells_.col(cells_.cols - 1).head(size_); }
  /// Visits each pair of columns once, and returns the largest cosine found between two.
  double sweep(const Context& context);

  const Index size_;
  /// The matrix, the basis and a column for the scales, with rows of zeros below them.
  const Workspace cells_;
};

}  // namespace eigenstat::core
