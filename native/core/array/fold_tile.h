#pragma once

#include <cstring>
#include <memory>

#include "core/array/cell_map.h"
#include "core/array/folds.h"

// Folds the columns of a tile in one order of arithmetic, whatever its layout: row i goes to partial fold i mod kLanes,
// those are merged in turn, and the rows left over follow one by one. Where columns are contiguous, the lanes of a
// packet are the partial folds of one column. Where rows are, the lanes are a group of columns.
namespace eigenstat::core::folds {

inline constexpr Index kTileRows = 2048;
inline constexpr Index kTileCols = 1024;

template <class Fold>
inline constexpr Index kMembers = sizeof(Fold) / sizeof(Packet);

/// A parameter of each column, through a stride that is 0 where they share it.
struct PerColumn {
  double operator[](Index col) const { return values[col * stride]; }
  PerColumn from(Index col) const { return {values + col * stride, stride}; }
  Packet inLanes(Index col, Index count) const {
    if (stride == 0) return broadcast(*values);
    return count >= kLanes ? load(values + col) : loadSome(values + col, count, 1);
  }

  const double* values;
  Index stride;
};

struct Tile {
  Parameters ofColumn(Index col) const { return {broadcast(scales[col]), broadcast(shifts[col])}; }
  Parameters ofGroup(Index col) const {
    return {scales.inLanes(col, cells.cols - col), shifts.inLanes(col, cells.cols - col)};
  }
  Packet rowNumber(Index row) const { return broadcast(static_cast<double>(firstRow + row)); }

  ConstMatrixView cells;
  Index firstRow;
  PerColumn scales;
  PerColumn shifts;
};

/// Adds whole packets of `Count` contiguous columns, which stand for the tile from (row, col).
template <Index Count, class Fold>
void addDown(const Tile& tile, Index row, Index col, ConstMatrixView columns, Fold* folds) {
  Fold held[Count];
  Parameters given[Count];
  for (Index k = 0; k < Count; ++k) {
    held[k] = folds[k];
    given[k] = tile.ofColumn(col + k);
  }
  Packet rows = tile.rowNumber(row) + simd::plset<Packet>(0);
  for (Index i = 0; i < columns.rows; i += kLanes, rows += broadcast(kLanes)) {
#pragma GCC unroll 4
    for (Index k = 0; k < Count; ++k) {
      const double* const cells = columns.data + k * columns.colStride + i;
      prefetchAhead(cells);
      held[k].add(load(cells), rows, given[k]);
    }
  }
  for (Index k = 0; k < Count; ++k) folds[k] = held[k];
}

/// Folds the first `rows` rows of the group of columns that starts at `col`.
template <class Fold>
Fold foldDown(const Tile& tile, Index rows, Index col) {
  // Several columns at once keep more of memory's requests in flight.
  constexpr Index kAtOnce = std::min<Index>(kLanes, kRegisters / 8);
  constexpr Index kStagedRows = 256;
  const Index cols = std::min(kLanes, tile.cells.cols - col);
  Fold columns[kLanes];
  for (Fold& fold : columns) fold = Fold::start();
  double buffer[kStagedRows * kLanes];
  const Index step = tile.cells.rowStride == 1 ? rows : kStagedRows;
  for (Index i = 0; i < rows; i += step) {
    ConstMatrixView piece = tile.cells.block(i, col, std::min(step, rows - i), cols);
    if (piece.rowStride != 1) {
      stageTile(piece, {buffer, piece.rows, cols});
      piece = {buffer, piece.rows, cols};
    }
    Index j = 0;
    for (; j + kAtOnce <= cols; j += kAtOnce) addDown<kAtOnce>(tile, i, col + j, piece.corner(0, j), columns + j);
    for (; j < cols; ++j) addDown<1>(tile, i, col + j, piece.corner(0, j), columns + j);
  }

  constexpr Index kSize = kMembers<Fold> * kLanes;
  Fold partials[kLanes];
  for (Index member = 0; member < kSize; member += kLanes) {
    transposeSquare(reinterpret_cast<const double*>(columns) + member, kSize,
                    reinterpret_cast<double*>(partials) + member, kSize);
  }
  for (Index k = 1; k < kLanes; ++k) partials[0].merge(partials[k]);
  return partials[0];
}

/// Adds every `step`th row of `cells`, which has contiguous rows in whole packets and stands for the tile from
/// (row, col).
template <class Fold>
void addAcross(const Tile& tile, Index row, Index col, ConstMatrixView cells, Index step, Fold* groups) {
  for (Index j = 0; j < cells.cols; j += kLanes) {
    Fold held = groups[j / kLanes];
    const Parameters given = tile.ofGroup(col + j);
    for (Index i = 0; i < cells.rows; i += step) held.add(load(cells.at(i, j)), tile.rowNumber(row + i), given);
    groups[j / kLanes] = held;
  }
}

/// Folds the first `rows` rows, which are contiguous, of the first `count` groups.
template <class Fold>
void foldAcross(const Tile& tile, Index rows, Index count, Fold* groups) {
  constexpr Index kBand = 8 * kLanes;
  const std::unique_ptr<Fold[]> partials(new Fold[kLanes * count]);
  std::fill_n(partials.get(), kLanes * count, Fold::start());
  for (Index i = 0; i < rows; i += kBand) {
    const ConstMatrixView band = tile.cells.block(i, 0, std::min(kBand, rows - i), count * kLanes);
    for (Index k = 0; k < kLanes; ++k) addAcross(tile, i + k, 0, band.corner(k, 0), kLanes, &partials[k * count]);
  }
  for (Index g = 0; g < count; ++g) {
    groups[g] = partials[g];
    for (Index k = 1; k < kLanes; ++k) groups[g].merge(partials[k * count + g]);
  }
}

/// Gives a fold for each group of kLanes columns.
template <class Fold>
void foldTile(const Tile& tile, Fold* groups) {
  // Merging partial folds would cost a shorter column more than it saves.
  constexpr Index kShortColumn = 32;
  constexpr Index kStagedCols = 64;
  const ConstMatrixView cells = tile.cells;
  const Index shared = cells.rows < kShortColumn ? 0 : wholePackets(cells.rows);
  const Index inPlace = cells.colStride == 1 ? wholePackets(cells.cols) : 0;
  if (shared == 0) {
    std::fill_n(groups, ceilDiv(cells.cols, kLanes), Fold::start());
  } else {
    if (inPlace > 0) foldAcross(tile, shared, inPlace / kLanes, groups);
    for (Index j = inPlace; j < cells.cols; j += kLanes) groups[j / kLanes] = foldDown<Fold>(tile, shared, j);
  }

  const Index left = cells.rows - shared;
  if (left == 0) return;
  addAcross(tile, shared, 0, cells.block(shared, 0, left, inPlace), 1, groups);
  double buffer[kShortColumn * kStagedCols];
  for (Index j = inPlace; j < cells.cols; j += kStagedCols) {
    const Index cols = std::min(kStagedCols, cells.cols - j);
    const MatrixView staged(buffer, left, roundUp(cols, kLanes), roundUp(cols, kLanes), 1);
    if (cols < staged.cols) std::fill_n(buffer, left * staged.cols, 1.0);
    stageTile(cells.block(shared, j, left, cols), staged.leftCols(cols));
    addAcross(tile, shared, j, staged, 1, groups + j / kLanes);
  }
}

}  // namespace eigenstat::core::folds
