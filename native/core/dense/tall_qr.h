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
  /// Where most of those rows lie in memory, if they do, so that they can be fetched ahead.
  ConstMatrixView stored = {};
};

/// For as long as the cells of `a` last.
RowSource rowsOf(ConstMatrixView a);

/// The R of a QR factorisation, min(rows, cols) × cols. It is not finite where the source is not.
Workspace tallTriangle(const RowSource& source, const Context& context);

/// The lower triangle of the source's cross-product; the upper is 0.
Workspace tallCrossProduct(const RowSource& source, const Context& context);

}  // namespace eigenstat::core
