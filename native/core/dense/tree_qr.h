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

  /// Keeps the reflectors in `store`, which is column-major and may be `a` itself. `a` is no wider than tall.
  TreeQr(ConstMatrixView a, MatrixView store, const Context& context);

  /// Overwrites the store with Q c, for the thin Q and a square c.
  void multiplyQ(ConstMatrixView c, const Context& context) const;

  /// Square and upper triangular. It is not finite where `a` is not, and lasts until multiplyQ.
  MatrixView r;

 private:
  /// A block of rows. Its first `headRows` get an ordinary QR, and the rest are folded into that R tile by tile.
  struct Block {
    Index tiles() const;
    /// A tile's rows of `whole`; none for a tile that the block does not have.
    template <class View>
    View tileOf(View whole, Index tile) const;

    Index first;
    Index headRows;
    Index end;
  };

  Block blockAt(Index index) const;
  void factorBlock(ConstMatrixView a, Index index, const Context& context) const;
  void multiplyBlock(Index index, const Context& context) const;

  const MatrixView store_;
  const Index blocks_;
  /// A column for each block, with its head's taus and then its tiles' factors.
  const Workspace factors_;
  /// The blocks' triangles, one on top of another, and their own factorisation.
  const Workspace stack_;
  std::unique_ptr<TreeQr> above_;
};

}  // namespace eigenstat::core
