#pragma once

#include "core/dense/product_tile.h"

namespace eigenstat::core {

/// Neighbouring columns of a square matrix.
struct ColumnRange {
  Index end() const { return first + count; }

  Index first;
  Index count;
};

/// The panel of a factorisation that starts at column `first` of `size`. Panels narrow as the remaining matrix shrinks,
/// so that factoring one takes less time than the update that runs concurrently.
inline ColumnRange panelAt(Index first, Index size) {
  constexpr Index kWholeSize = 8 * kTileGrain;
  const Index left = size - first;
  if (left <= kWholeSize) return {first, left};
  // Keep the first panel narrow, since no update runs concurrently with it.
  const Index widest = (first == 0 ? 2 : 8) * kTileGrain;
  return {first, std::clamp(roundUp(left / 8, kTileGrain), 2 * kTileGrain, widest)};
}

/// Factors a matrix a panel at a time. A panel's work is mostly serial, so it is done while other threads still update
/// the later columns by the panel before.
/// `factor(panel, context)` gives false to stop. `update(panel, columns, context)` applies a factored panel to columns.
template <class Factor, class UpdateColumns>
void factorLookingAhead(Index size, const Context& context, const Factor& factor, const UpdateColumns& update) {
  ColumnRange panel = panelAt(0, size);
  bool goesOn = factor(panel, context.quiet());
  while (goesOn && panel.end() < size) {
    const ColumnRange next = panelAt(panel.end(), size);
    const ColumnRange rest{next.end(), size - next.end()};
    const Context step = context.cubicPart(panel.first, panel.end(), size);
    // The caller takes task 0, the long one. A pool thread that has finished the other can join its inner loops.
    step.quiet().parallelFor(rest.count > 0 ? 2 : 1, [&](Index task) {
      if (task == 0 && rest.count > 0) return update(panel, rest, step);
      update(panel, next, step.quiet());
      goesOn = factor(next, step.quiet());
    });
    panel = next;
  }
}

}  // namespace eigenstat::core
