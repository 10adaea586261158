#pragma once

#include <functional>

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

/// A matrix that is handed over a few rows at a time, so that it need never be stored whole.
struct RowSource {
  Index rows;
  Index cols;
  /// Fills the column-major `tile` with the rows from `first` on. Called from several threads at once.
  std::function<void(Index first, MatrixView tile)> read;
  /// The matrix in memory that holds most of the rows, if there is one. It is used only for prefetching.
  ConstMatrixView stored = {};
};

/// A source for the rows of `a`, which must outlive it.
RowSource rowsOf(ConstMatrixView a);

/// The R of a QR factorisation, min(rows, cols) × cols. It is not finite where the source is not.
Workspace tallTriangle(const RowSource& source, const Context& context);

/// The lower triangle of the source's cross-product; the upper is 0.
Workspace tallCrossProduct(const RowSource& source, const Context& context);

}  // namespace eigenstat::core
