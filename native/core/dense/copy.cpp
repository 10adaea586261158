#include "core/dense/copy.h"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "core/runtime/simd.h"

namespace eigenstat::core {
namespace {

using simd::kLanes;

constexpr Index kTransposeEdge = 64;

void copyCells(ConstMatrixView from, MatrixView to) {
  for (Index j = 0; j < from.cols; ++j) {
    for (Index i = 0; i < from.rows; ++i) to(i, j) = from(i, j);
  }
}

/// From contiguous rows to contiguous columns.
void copyTransposing(ConstMatrixView from, MatrixView to) {
  const Index rows = simd::wholePackets(from.rows);
  const Index cols = simd::wholePackets(from.cols);
  for (Index i = 0; i < rows; i += kLanes) {
    for (Index j = 0; j < cols; j += kLanes)
      simd::transposeSquare(from.at(i, j), from.rowStride, to.at(i, j), to.colStride);
  }
  copyCells(from.block(0, cols, rows, from.cols - cols), to.block(0, cols, rows, from.cols - cols));
  copyCells(from.corner(rows, 0), to.corner(rows, 0));
}

bool isRowMajor(ConstMatrixView a) { return a.colStride == 1 && a.rowStride != 1; }

}  // namespace

void copyTile(ConstMatrixView from, MatrixView to) {
  if (from.empty()) return;
  if (isRowMajor(to)) return copyTile(from.transposed(), to.transposed());
  if (to.rowStride == 1 && from.rowStride == 1 && from.rows >= kLanes) {
    for (Index j = 0; j < from.cols; ++j) std::memmove(to.at(0, j), from.at(0, j), from.rows * sizeof(double));
  } else if (to.rowStride == 1 && from.colStride == 1) {
    copyTransposing(from, to);
  } else {
    copyCells(from, to);
  }
}

void copy(ConstMatrixView from, MatrixView to, const Context& context) {
  expectShape(to, from.rows, from.cols);
  if (from.empty()) return;
  if (isRowMajor(to)) return copy(from.transposed(), to.transposed(), context);
  constexpr Index kCellsPerTask = 1 << 16;
  const Index height = std::min(from.rows, from.rowStride == 1 ? kCellsPerTask : kCellsPerTask / kTransposeEdge);
  const Index width = from.rowStride == 1 ? kCellsPerTask / height : roundUp(kCellsPerTask / height, kLanes);
  const Index across = ceilDiv(from.cols, width);
  const Index down = ceilDiv(from.rows, height);
  context.quiet().sizedFor(passWork(from)).parallelFor(down * across, [&](Index task) {
    const Index i = task % down * height;
    const Index j = task / down * width;
    const Index rows = std::min(height, from.rows - i);
    const Index cols = std::min(width, from.cols - j);
    copyTile(from.block(i, j, rows, cols), to.block(i, j, rows, cols));
  });
}

Workspace copyOf(ConstMatrixView from, const Context& context) {
  Workspace result(from.rows, from.cols);
  copy(from, result, context);
  return result;
}

void fill(MatrixView a, double value) {
  if (a.empty()) return;
  if (isRowMajor(a)) a = a.transposed();
  for (Index j = 0; j < a.cols; ++j) {
    if (a.rowStride == 1) {
      std::fill_n(a.at(0, j), a.rows, value);
    } else {
      for (Index i = 0; i < a.rows; ++i) a(i, j) = value;
    }
  }
}

void setIdentity(MatrixView a) {
  fill(a, 0);
  for (Index i = 0; i < std::min(a.rows, a.cols); ++i) a(i, i) = 1;
}

void keepTriangle(MatrixView a, Triangle triangle, const Context& context) {
  const bool lower = (triangle == Triangle::Lower) != isRowMajor(a);
  if (isRowMajor(a)) a = a.transposed();
  forEachColumn(a, context, [&](Index j) {
    const Index first = lower ? 0 : std::min(j + 1, a.rows);
    const Index end = lower ? std::min(j, a.rows) : a.rows;
    fill(a.block(first, j, end - first, 1), 0);
  });
}

void mirrorLower(MatrixView a, const Context& context) {
  context.quiet().sizedFor(passWork(a)).parallelRanges(a.cols, kTransposeEdge, [&](Index first, Index count) {
    copyTile(a.block(first, 0, count, first).transposed(), a.block(0, first, first, count));
    for (Index j = first; j < first + count; ++j) {
      for (Index i = first; i < j; ++i) a(i, j) = a(j, i);
    }
  });
}

void gatherRows(ConstMatrixView from, ConstIndexView order, MatrixView to, const Context& context) {
  expectShape(to, order.size, from.cols);
  expectIndices(order, from.rows);
  forEachColumn(to, context, [&](Index j) {
    for (Index k = 0; k < order.size; ++k) to(k, j) = from(order[k], j);
  });
}

void scatterRows(ConstMatrixView from, ConstIndexView order, MatrixView to, const Context& context) {
  expectShape(from, order.size, to.cols);
  expectIndices(order, to.rows);
  forEachColumn(from, context, [&](Index j) {
    for (Index k = 0; k < order.size; ++k) to(order[k], j) = from(k, j);
  });
}

void gatherColumns(ConstMatrixView from, ConstIndexView order, MatrixView to, const Context& context) {
  expectShape(to, from.rows, order.size);
  expectIndices(order, from.cols);
  forEachColumn(to, context, [&](Index k) { copyTile(from.middleCols(order[k], 1), to.middleCols(k, 1)); });
}

Indices identityOrder(Index size) {
  Indices order(size);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

Indices ascendingOrder(ConstVectorView values) {
  Indices order = identityOrder(values.size);
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return values[a] < values[b]; });
  return order;
}

}  // namespace eigenstat::core
