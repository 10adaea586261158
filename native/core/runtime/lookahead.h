#pragma once

#include "core/runtime/views.h"

namespace eigenstat::core {

/// Fetches the next tile into cache a little at a time, during the arithmetic on this one. The processor cannot foresee
/// a tile's many short runs, and asking for them all at once would only stall it.
class Lookahead {
 public:
  Lookahead() = default;
  explicit Lookahead(ConstMatrixView next) : next_(next.rowStride == 1 ? next : next.transposed()) {
    if (next_.rowStride != 1 || next_.empty()) next_ = {};
  }

  /// Asks for about as much as memory delivers during one small block of multiplications.
  void advance() {
    constexpr Index kCellsPerLine = 8;
    for (int lines = 0; lines < 24 && col_ < next_.cols; ++lines) {
      __builtin_prefetch(next_.at(row_, col_), 0, 2);
      row_ += kCellsPerLine;
      if (row_ < next_.rows) continue;
      row_ = 0;
      ++col_;
    }
  }

 private:
  ConstMatrixView next_;
  Index row_ = 0;
  Index col_ = 0;
};

}  // namespace eigenstat::core
