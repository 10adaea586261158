#pragma once

#include "core/dense/copy.h"
#include "core/runtime/lookahead.h"
#include "core/runtime/simd.h"

/// A few hundred rows of a tall matrix, padded with zeros so that no loop over them has a remainder, and the products
/// of their columns in registers. For a narrow tile that is in cache, this beats packing it for the general product.
namespace eigenstat::core::padded_tile {

using namespace simd;

/// Columns are taken a group at a time, against blocks of other columns that are as wide as the registers allow.
inline constexpr Index kGroup = 4;
inline constexpr Index kBlock = kRegisters == 16 ? 3 : 4;
inline constexpr Index kRowGrain = 2 * kLanes;
/// A group and a block of this length stay in the first-level cache.
inline constexpr Index kTileRows = 256;

/// Holds one tile at a time. The columns that complete its last group are 0.
class Buffer {
 public:
  /// The columns are an odd number of cache lines apart, so that they map to different cache sets.
  Buffer(Index rows, Index cols) : cells_(roundUp(rows, 16) + 8, roundUp(cols, kGroup)), cols_(cols) {
    fill(cells_.corner(0, cols), 0);
  }

  /// Calls write(cells) to fill a tile of `rows` rows, and gives it with its padding rows.
  template <class Write>
  MatrixView load(Index rows, const Write& write) const {
    const MatrixView tile = cells_.block(0, 0, roundUp(rows, kRowGrain), cols_);
    write(tile.topRows(rows));
    fill(tile.corner(rows, 0), 0);
    return tile;
  }

 private:
  const Workspace cells_;
  const Index cols_;
};

/// Calls body(width, j) for blocks of the columns [first, end), with the width as a constant.
template <class Body>
EIGEN_ALWAYS_INLINE void forEachBlock(Index first, Index end, const Body& body) {
  // Avoid a last block of one column, which has too few independent sums to hide their latency.
  Index j = first;
  for (; j + kBlock <= end && j + kBlock + 1 != end; j += kBlock) body(std::integral_constant<Index, kBlock>(), j);
  if ((end - j) % 2 == 1 && end - j >= 3) {
    body(std::integral_constant<Index, 3>(), j);
    j += 3;
  }
  for (; j + 2 <= end; j += 2) body(std::integral_constant<Index, 2>(), j);
  if (j < end) body(std::integral_constant<Index, 1>(), j);
}

/// Loads a packet and keeps it in a register. GCC would otherwise reload it for each use, making loads the bottleneck.
EIGEN_ALWAYS_INLINE Packet loadOnce(const double* from) {
  Packet value = load(from);
#ifdef EIGEN_VECTORIZE_AVX
  asm("" : "+v"(value));
#endif
  return value;
}

/// A number for each column of a group.
using Quad = Eigen::Matrix<double, kGroup, 1>;

/// The sum of each packet's lanes.
EIGEN_ALWAYS_INLINE Quad sumsOf(Packet a, Packet b, Packet c, Packet d) {
  Quad sums;
#if defined(EIGEN_VECTORIZE_AVX) && !defined(EIGEN_VECTORIZE_AVX512)
  const Packet front = _mm256_unpacklo_pd(a, b) + _mm256_unpackhi_pd(a, b);
  const Packet back = _mm256_unpacklo_pd(c, d) + _mm256_unpackhi_pd(c, d);
  store(sums.data(), _mm256_blend_pd(front, back, 0b1100) + _mm256_permute2f128_pd(front, back, 0x21));
#else
  sums = Quad(sumOf(a), sumOf(b), sumOf(c), sumOf(d));
#endif
  return sums;
}

/// dots[k] = groupᵀ (column k), where the columns have the group's length and stride.
template <Index Cols>
EIGEN_ALWAYS_INLINE void project(ConstMatrixView group, const double* columns, Lookahead::Stretch ahead, Quad* dots) {
  const Index stride = group.colStride;
  Packet sums[Cols][kGroup];
#pragma GCC unroll 4
  for (Index k = 0; k < Cols; ++k) {
#pragma GCC unroll 4
    for (Index g = 0; g < kGroup; ++g) sums[k][g] = broadcast(0);
  }
  for (Index i = 0; i < group.rows; i += kLanes) {
    ahead.fetch();
    Packet cells[Cols];
#pragma GCC unroll 4
    for (Index k = 0; k < Cols; ++k) cells[k] = load(columns + k * stride + i);
#pragma GCC unroll 4
    for (Index g = 0; g < kGroup; ++g) {
      const Packet along = loadOnce(group.data + g * stride + i);
#pragma GCC unroll 4
      for (Index k = 0; k < Cols; ++k) sums[k][g] = pmadd(along, cells[k], sums[k][g]);
    }
  }
#pragma GCC unroll 4
  for (Index k = 0; k < Cols; ++k) dots[k] = sumsOf(sums[k][0], sums[k][1], sums[k][2], sums[k][3]);
}

/// Column k += group · weights[k]
template <Index Cols>
EIGEN_ALWAYS_INLINE void addGroup(ConstMatrixView group, const Quad* weights, Lookahead::Stretch ahead,
                                  double* columns) {
  const Index stride = group.colStride;
  Packet factors[Cols][kGroup];
#pragma GCC unroll 4
  for (Index k = 0; k < Cols; ++k) {
#pragma GCC unroll 4
    for (Index g = 0; g < kGroup; ++g) factors[k][g] = broadcast(weights[k][g]);
  }
  for (Index i = 0; i < group.rows; i += kLanes) {
    ahead.fetch();
    Packet cells[Cols];
#pragma GCC unroll 4
    for (Index k = 0; k < Cols; ++k) cells[k] = load(columns + k * stride + i);
#pragma GCC unroll 4
    for (Index g = 0; g < kGroup; ++g) {
      const Packet along = loadOnce(group.data + g * stride + i);
#pragma GCC unroll 4
      for (Index k = 0; k < Cols; ++k) cells[k] = pmadd(along, factors[k][g], cells[k]);
    }
#pragma GCC unroll 4
    for (Index k = 0; k < Cols; ++k) store(columns + k * stride + i, cells[k]);
  }
}

}  // namespace eigenstat::core::padded_tile
