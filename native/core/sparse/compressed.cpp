#include "core/sparse/compressed.h"

#include <cmath>

#include "core/dense/vectors.h"

namespace eigenstat::core::sparse {

void requireDimensions(Index rows, Index cols) {
  expect(rows >= 0 && rows <= kMaxEntries && cols >= 0, "sizes from 0 to 2³¹ − 1");
  if (cols <= kMaxColumns) return;
  throw Error(kTooLarge, "expected a sparse matrix of at most ", kMaxColumns, " columns; got ", rows, " × ", cols);
}

void expectLengths(const SparseView& a) {
  requireDimensions(a.rows, a.cols);
  expectSize(a.starts, a.cols + 1);
  expectSize(a.indices, a.values.size);
  const Index first = readOnce(a.starts[0]);
  const Index end = readOnce(a.starts[a.cols]);
  if (first == 0 && end == a.values.size) return;
  throw Error(kValue, "expected outerIndex to run from 0 to ", a.values.size, ", the number of values; got ", first,
              " to ", end);
}

void expectSquare(const SparseView& a) {
  expectLengths(a);
  expect(a.rows == a.cols, "a square matrix");
}

void reportBadStarts(Index col, Index first, Index end, Index entries) {
  throw Error(kValue, "expected outerIndex to ascend from 0 to ", entries, "; got ", first, " and then ", end,
              " for column ", col);
}

void reportBadRow(Index col, Index row, Index previous, Index rows) {
  if (row < 0 || row >= rows) {
    throw Error(kValue, "expected innerIndex to hold rows from 0 to ", rows - 1, "; got ", row, " in column ", col);
  }
  throw Error(kValue, "expected innerIndex to ascend within a column; got ", row, " after ", previous, " in column ",
              col);
}

Builder::Builder(Index rows, Index cols, Index expectedEntries) {
  requireDimensions(rows, cols);
  requireRoomFor(expectedEntries, "the result");
  requireMemory(static_cast<double>(cols + 1) * sizeof(Int), "the columns");
  built_.rows = rows;
  built_.cols = cols;
  reserve(built_.starts, cols + 1);
  reserve(built_.indices, expectedEntries);
  reserve(built_.values, expectedEntries);
  endColumn();
}

void Builder::grow() {
  const Index size = sizeOf(built_.values);
  const Index room = std::max(size + 1, std::min(size + size / 2 + 16, kMaxEntries));
  requireRoomFor(room, "the result");
  built_.indices.reserve(room);
  built_.values.reserve(room);
}

void checkPattern(SparseView a) {
  expectLengths(a);
  for (Index j = 0; j < a.cols; ++j) forEntries(a, j, [](Index, double) {});
}

Compressed load(const SparseView& a) {
  expectLengths(a);
  Compressed copy{a.rows, a.cols, snapshot(a.starts), snapshot(a.indices), snapshot(a.values)};
  checkPattern(copy);
  return copy;
}

Compressed loadFinite(const SparseView& a) {
  Compressed copy = load(a);
  if (!std::isnan(maxAbs(copy.values))) return copy;
  for (Index j = 0; j < copy.cols; ++j) {
    forEntries(copy, j, [&](Index i, double value) {
      if (!std::isfinite(value)) reportNotFiniteEntry(i, j, value);
    });
  }
  return copy;
}

void reportNotFiniteEntry(Index row, Index col, double value) {
  throw Error(kNotFinite, "expected $a to be finite; got ", value, " at row ", row, ", column ", col);
}

}  // namespace eigenstat::core::sparse
