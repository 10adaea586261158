#pragma once

#include "core/runtime/simd.h"

/// Dot products of a few contiguous columns with a few others, all in registers. For a narrow tile that is already in
/// cache, this beats packing it for the general product.
namespace eigenstat::core::column_group {

using namespace simd;

inline constexpr Index kGroup = 4;
inline constexpr Index kColumnsAtOnce = kRegisters / 8;

template <Index Cols>
using Coefficients = double[kGroup][Cols];

/// dots = groupᵀ columns, where the columns have the group's length and stride.
template <Index Cols>
EIGEN_ALWAYS_INLINE void project(ConstMatrixView group, const double* columns, Coefficients<Cols>& dots) {
  const Index stride = group.colStride;
  const Index whole = wholePackets(group.rows);
  Packet sums[kGroup][Cols];
  for (Index g = 0; g < kGroup; ++g) {
    for (Index k = 0; k < Cols; ++k) sums[g][k] = broadcast(0);
  }
  for (Index i = 0; i < whole; i += kLanes) {
    Packet cells[Cols];
    for (Index k = 0; k < Cols; ++k) cells[k] = load(columns + k * stride + i);
    for (Index g = 0; g < kGroup; ++g) {
      const Packet along = load(group.data + g * stride + i);
      for (Index k = 0; k < Cols; ++k) sums[g][k] = pmadd(along, cells[k], sums[g][k]);
    }
  }
#pragma GCC unroll 4
  for (Index g = 0; g < kGroup; ++g) {
#pragma GCC unroll 4
    for (Index k = 0; k < Cols; ++k) dots[g][k] = sumOf(sums[g][k]);
  }
  for (Index i = whole; i < group.rows; ++i) {
    for (Index g = 0; g < kGroup; ++g) {
      for (Index k = 0; k < Cols; ++k) dots[g][k] += group.data[g * stride + i] * columns[k * stride + i];
    }
  }
}

}  // namespace eigenstat::core::column_group
