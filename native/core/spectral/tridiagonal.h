#pragma once

#include "core/dense/householder.h"

namespace eigenstat::core {

/// a = Q T Qᵀ, with T tridiagonal.
struct Tridiagonal {
  /// Reads the lower triangle of `a`, and keeps its reflectors there.
  Tridiagonal(MatrixView a, const Context& context);

  /// c ← Q c
  void applyQ(MatrixView c, const Context& context) const;

  Vector diagonal;
  Vector offDiagonal;

 private:
  void reduceColumn(Index first, Index j, MatrixView w, const Context& context);

  MatrixView a_;
  Vector taus_;
};

}  // namespace eigenstat::core
