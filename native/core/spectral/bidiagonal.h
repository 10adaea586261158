#pragma once

#include "core/dense/householder.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

/// a = Q B Pᵀ, with B upper bidiagonal. `a` has entries scaled to about 1, and is at least as tall as it is wide.
struct Bidiagonal {
  /// Keeps the reflectors of Q in `a`.
  Bidiagonal(MatrixView a, const Context& context);

  /// c ← Q c
  void applyQ(MatrixView c, const Context& context) const;
  /// c ← P c
  void applyP(MatrixView c, const Context& context) const;

  Vector diagonal;
  Vector offDiagonal;

 private:
  void reduceColumnAndRow(Index first, Index j, MatrixView x, MatrixView y, const Context& context);

  MatrixView a_;
  /// The reflectors of P, as columns.
  Workspace rowVectors_;
  Vector columnTaus_;
  Vector rowTaus_;
  Vector dots_;
};

}  // namespace eigenstat::core
