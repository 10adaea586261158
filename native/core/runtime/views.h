#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "core/runtime/errors.h"

namespace eigenstat::core {

using Index = std::ptrdiff_t;

constexpr Index ceilDiv(Index count, Index step) { return (count + step - 1) / step; }
constexpr Index roundUp(Index count, Index step) { return ceilDiv(count, step) * step; }

template <class U, class T>
using IfWritableFormOf = std::enable_if_t<std::is_same_v<const U, T>>;

/// Contiguous elements that someone else owns.
template <class T>
struct Span {
  T* data = nullptr;
  Index size = 0;

  Span() = default;
  Span(T* first, Index count) : data(first), size(count) {}
  template <class U, class = IfWritableFormOf<U, T>>
  Span(const Span<U>& other) : data(other.data), size(other.size) {}
  Span(std::vector<std::remove_const_t<T>>& vector) : data(vector.data()), size(static_cast<Index>(vector.size())) {}
  Span(const std::vector<std::remove_const_t<T>>& vector)
      : data(vector.data()), size(static_cast<Index>(vector.size())) {}

  T& operator[](Index i) const { return data[i]; }
  T* begin() const { return data; }
  T* end() const { return data + size; }
  Span segment(Index first, Index count) const { return {data + first, count}; }
  Span head(Index count) const { return {data, count}; }
  Span from(Index first) const { return {data + first, size - first}; }
};

/// A strided matrix that someone else owns.
template <class T>
struct StridedView {
  T* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  Index rowStride = 1;
  Index colStride = 0;

  StridedView() = default;
  StridedView(T* first, Index rowCount, Index colCount, Index rowStep, Index colStep)
      : data(first), rows(rowCount), cols(colCount), rowStride(rowStep), colStride(colStep) {}
  /// Column-major, without gaps.
  StridedView(T* first, Index rowCount, Index colCount) : StridedView(first, rowCount, colCount, 1, rowCount) {}
  template <class U, class = IfWritableFormOf<U, T>>
  StridedView(const StridedView<U>& other)
      : StridedView(other.data, other.rows, other.cols, other.rowStride, other.colStride) {}

  T* at(Index row, Index col) const { return data + row * rowStride + col * colStride; }
  T& operator()(Index row, Index col) const { return *at(row, col); }
  bool empty() const { return rows == 0 || cols == 0; }
  bool hasContiguousColumns() const { return rowStride == 1 || rows <= 1; }

  StridedView transposed() const { return {data, cols, rows, colStride, rowStride}; }
  StridedView block(Index row, Index col, Index rowCount, Index colCount) const {
    return {at(row, col), rowCount, colCount, rowStride, colStride};
  }
  /// From (row, col) to the bottom right.
  StridedView corner(Index row, Index col) const { return block(row, col, rows - row, cols - col); }
  StridedView middleRows(Index row, Index count) const { return block(row, 0, count, cols); }
  StridedView middleCols(Index col, Index count) const { return block(0, col, rows, count); }
  StridedView topRows(Index count) const { return middleRows(0, count); }
  StridedView leftCols(Index count) const { return middleCols(0, count); }
  /// Only for a view with contiguous columns.
  Span<T> col(Index index) const { return {at(0, index), rows}; }
};

using MatrixView = StridedView<double>;
using ConstMatrixView = StridedView<const double>;
using VectorView = Span<double>;
using ConstVectorView = Span<const double>;
using IndexView = Span<std::int32_t>;
using ConstIndexView = Span<const std::int32_t>;

using Vector = std::vector<double>;
using Indices = std::vector<std::int32_t>;

template <class T>
StridedView<T> asColumn(Span<T> vector) {
  return {vector.data, vector.size, 1};
}

enum class Triangle { Lower, Upper };

constexpr Triangle opposite(Triangle triangle) {
  return triangle == Triangle::Lower ? Triangle::Upper : Triangle::Lower;
}

// The TypeScript layer gives users their shape errors. These checks keep a kernel in bounds whoever calls it.

inline void expect(bool holds, const char* what) {
  if (!holds) throw Error(kShape, "expected ", what);
}

inline void expectShape(ConstMatrixView view, Index rows, Index cols) {
  if (view.rows == rows && view.cols == cols) return;
  throw Error(kShape, "expected a ", rows, " × ", cols, " matrix; got ", view.rows, " × ", view.cols);
}

/// For a matrix that a kernel works in, column by column.
inline void expectColumnMajor(ConstMatrixView view, Index rows, Index cols) {
  expectShape(view, rows, cols);
  expect(view.empty() || (view.rowStride == 1 && view.colStride >= rows), "a column-major matrix");
}

template <class T>
void expectSize(Span<T> vector, Index size) {
  if (vector.size != size) throw Error(kShape, "expected ", size, " elements; got ", vector.size);
}

inline void expectIndices(ConstIndexView indices, Index limit) {
  for (const Index index : indices) {
    if (index < 0 || index >= limit) throw Error(kValue, "expected an index below ", limit, "; got ", index);
  }
}

}  // namespace eigenstat::core
