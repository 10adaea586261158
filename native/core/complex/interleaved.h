#pragma once

#include "core/dense/input.h"

// An m × n complex matrix is passed as a real one of 2m × n, in which each real part has its imaginary part below it.
namespace eigenstat::core {

template <class T>
StridedView<T> realParts(StridedView<T> a) {
  expect(a.rows % 2 == 0, "an even number of rows");
  return {a.data, a.rows / 2, a.cols, 2 * a.rowStride, a.colStride};
}

template <class T>
StridedView<T> imaginaryParts(StridedView<T> a) {
  StridedView<T> parts = realParts(a);
  if (!a.empty()) parts.data += a.rowStride;
  return parts;
}

/// Where an interleaved matrix lies within its real form, in which each cell p + qi is the block [p −q; q p].
inline MatrixView evenColumns(MatrixView real) {
  return {real.data, real.rows, real.cols / 2, real.rowStride, 2 * real.colStride};
}

/// Writes i times the interleaved `cells`: the real form's next column.
inline void timesImaginaryUnit(ConstVectorView cells, VectorView product) {
  for (Index i = 0; i < cells.size; i += 2) {
    product[i] = -cells[i + 1];
    product[i + 1] = cells[i];
  }
}

/// Throws ERR_NOT_FINITE, naming the complex cell. Otherwise gives the largest magnitude of a part.
double requireFiniteParts(ConstMatrixView a, const char* name, const Context& context);

/// Copies `a`, which must be finite, scaled so that its largest part is near 1. Gives the factor.
double loadNormalised(ConstMatrixView a, MatrixView to, const Context& context);

}  // namespace eigenstat::core
