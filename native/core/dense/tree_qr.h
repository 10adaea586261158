#pragma once

#include <memory>

#include "core/dense/householder.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

/// The QR factorisation of a tall matrix, as tallTriangle makes it but keeping Q.
class TreeQr {
 public:
  /// Whether `a` has enough blocks of rows, each of which fits the cache.
  static bool suits(ConstMatrixView a);

  /// Keeps the reflectors in `a`, which is column-major and no wider than tall.
  TreeQr(MatrixView a, const Context& context);

  /// product = Q c, for the thin Q.
  void multiplyQ(ConstMatrixView c, MatrixView product, const Context& context) const;

  /// Square and upper triangular.
  MatrixView r;

 private:
  MatrixView blockOf(MatrixView whole, Index block) const;

  const MatrixView a_;
  const Index blocks_;
  /// A column for each block.
  const Workspace taus_;
  /// The blocks' triangles, one on top of another, and their own factorisation.
  const Workspace stack_;
  std::unique_ptr<TreeQr> above_;
};

}  // namespace eigenstat::core
