#pragma once

#include "core/dense/copy.h"

namespace eigenstat::core {

/// Visits a matrix of any layout in column chunks that fit the L1 cache. The chunks are the same in every layout, so
/// sums over them have the same bits. Each thread needs its own instance.
class ColumnChunks {
 public:
  static constexpr Index kRows = 1024;
  /// How many columns are gathered at once where they are not contiguous.
  static constexpr Index kCols = 16;

  /// Calls visit(col, cells), in the order of rows within each column.
  template <class Visit>
  void read(ConstMatrixView x, const Visit& visit) {
    forEachTile(x, x.hasContiguousColumns(), [&](Index, Index j, ConstMatrixView tile) {
      for (Index k = 0; k < tile.cols; ++k) visit(j + k, tile.col(k));
    });
  }

  /// Calls visit(col, cells, results), which may be the same memory. `out` is x itself, or does not overlap it.
  template <class Visit>
  void transform(ConstMatrixView x, MatrixView out, const Visit& visit) {
    const bool direct = out.hasContiguousColumns();
    forEachTile(x, direct && x.hasContiguousColumns(), [&](Index i, Index j, ConstMatrixView tile) {
      const MatrixView target = out.block(i, j, tile.rows, tile.cols);
      const MatrixView results = direct ? target : scratch(tile);
      for (Index k = 0; k < tile.cols; ++k) visit(j + k, tile.col(k), results.col(k));
      if (!direct) copyTile(results, target);
    });
  }

 private:
  template <class Task>
  void forEachTile(ConstMatrixView x, bool byColumn, const Task& task) {
    const Index width = byColumn ? 1 : kCols;
    for (Index j = 0; j < x.cols; j += width) {
      for (Index i = 0; i < x.rows; i += kRows) {
        ConstMatrixView tile = x.block(i, j, std::min(kRows, x.rows - i), std::min(width, x.cols - j));
        if (!x.hasContiguousColumns()) {
          copyTile(tile, scratch(tile));
          tile = scratch(tile);
        }
        task(i, j, tile);
      }
    }
  }

  MatrixView scratch(ConstMatrixView like) {
    // Padded, so that the columns fall in different cache sets.
    if (buffer_.empty()) buffer_ = Workspace(kRows + 8, kCols);
    return buffer_.block(0, 0, like.rows, like.cols);
  }

  Workspace buffer_;
};

}  // namespace eigenstat::core
