#pragma once

#include "core/dense/product.h"

namespace eigenstat::core {

/// Tiles work best where their edges are multiples of this.
inline constexpr Index kTileGrain = 24;
inline constexpr Index kMaxTileCols = 504;

/// How many rows of the left operand are packed at a time. A multiple of kTileGrain.
Index blockRows();

/// How much of an inner dimension of `depth` is summed at a time.
Index depthStep(Index depth);

/// The cells of a tile that a product writes: those where row − col lies in [lowest, highest].
struct Band {
  Band from(Index row, Index col) const { return {lowest - row + col, highest - row + col}; }
  bool misses(Index rows, Index cols) const { return rows - 1 < lowest || 1 - cols > highest; }
  bool covers(Index rows, Index cols) const { return 1 - cols >= lowest && rows - 1 <= highest; }
  bool holds(Index row, Index col) const { return row - col >= lowest && row - col <= highest; }

  Index lowest;
  Index highest;
};

inline double updated(double cell, double sum, Update update) {
  if (update == Update::Assign) return sum;
  return update == Update::Add ? cell + sum : cell - sum;
}

/// The Update for every depth step after the first, which must accumulate instead of assigning.
inline Update continued(Update update) { return update == Update::Assign ? Update::Add : update; }

/// One thread's share of a product, at most kMaxTileCols wide. Each cell is summed in an order that depends on the
/// inner size alone, so neither the tiling nor the layout of the operands changes a bit.
void multiplyTile(ConstMatrixView a, ConstMatrixView b, MatrixView c, Update update, Band band, const Context& context);

/// Lays out a right operand, at most one depthStep deep, in the order in which a product reads it. `packed` has room
/// for a whole number of kTileGrain columns. Pieces that start at multiples of kTileGrain can be packed apart.
void packRight(ConstMatrixView b, double* packed);

/// A product with a right operand from packRight.
void multiplyByPacked(ConstMatrixView a, const double* packed, MatrixView c, Update update, Band band);

}  // namespace eigenstat::core
