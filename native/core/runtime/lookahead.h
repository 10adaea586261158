#pragma once

#include <algorithm>

#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/views.h"

namespace eigenstat::core {

/// Prefetches the next tile a little at a time, during the arithmetic on the current one. The hardware prefetcher
/// cannot predict a tile's many short runs, and prefetching many lines at once would stall the arithmetic's loads.
class Lookahead {
 public:
  /// The cells that one loop prefetches, advancing by `step` in each iteration.
  struct Stretch {
    void fetch() {
      platform::prefetchForLater(next);
      next += step;
    }

    const double* next;
    Index step;
  };

  Lookahead() = default;
  explicit Lookahead(ConstMatrixView next) : next_(next.rowStride == 1 ? next : next.transposed()) {
    if (next_.rowStride != 1 || next_.empty()) next_ = {};
    if (next_.colStride == next_.rows && !next_.empty()) next_ = {next_.data, next_.rows * next_.cols, 1};
  }

  /// Spreads the prefetching of the tile over about `loops` loops of `turns` iterations each.
  void spreadOver(Index loops, Index turns) {
    constexpr Index kCellsPerLine = 8;
    if (next_.empty() || loops == 0) return;
    const Index loopsPerRun = std::max<Index>(loops / next_.cols, 1);
    step_ = std::min(ceilDiv(next_.rows, loopsPerRun * turns), kCellsPerLine);
    length_ = step_ * turns;
  }

  /// The cells for the next loop to prefetch. After the whole tile it gives `idle`, an address that is in cache.
  Stretch take(const double* idle) {
    if (col_ == next_.cols) return {idle, 0};
    const Stretch stretch{next_.at(row_, col_), step_};
    row_ += length_;
    if (row_ >= next_.rows) {
      row_ = 0;
      ++col_;
    }
    return stretch;
  }

 private:
  ConstMatrixView next_;
  Index step_ = 0;
  Index length_ = 0;
  Index row_ = 0;
  Index col_ = 0;
};

}  // namespace eigenstat::core
