#include "core/genetics/projection.h"

#include "core/dense/copy.h"
#include "core/runtime/simd.h"

namespace eigenstat::core::genetics {
namespace {

using namespace simd;

constexpr Index kGroup = 4;
constexpr Index kColumnsAtOnce = kRegisters / 8;

template <Index Cols>
using Coefficients = double[kGroup][Cols];

/// dots = groupᵀ columns, where the columns have the group's length and stride. The sums stay in registers: for a
/// narrow tile that is already in cache, this beats packing it for the general product.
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

}  // namespace

void projectVariants(PackedBlock block, const Decoder* decoders, ConstMatrixView columns, MatrixView dots,
                     const Context& context) {
  // A group of decoded variants then stays in the first-level cache, and the piece of `columns` in the second.
  constexpr Index kTileRows = 512;
  const Workspace buffer(kTileRows + 8, kGroup + columns.cols);
  fill(buffer.leftCols(kGroup), 0);
  fill(dots, 0);
  for (Index top = 0; top < block.samples; top += kTileRows) {
    context.checkpoint();
    const MatrixView tile = buffer.topRows(std::min(kTileRows, block.samples - top));
    copyTile(columns.middleRows(top, tile.rows), tile.corner(0, kGroup));
    for (Index first = 0; first < dots.cols; first += kGroup) {
      const Index count = std::min(kGroup, dots.cols - first);
      for (Index g = 0; g < count; ++g) block[first + g].decode(decoders[first + g], top, tile.col(g));
      const auto add = [&](auto width, Index k) {
        Coefficients<width()> sums;
        project<width()>(tile.leftCols(kGroup), tile.at(0, kGroup + k), sums);
        for (Index g = 0; g < count; ++g) {
          for (Index c = 0; c < width(); ++c) dots(k + c, first + g) += sums[g][c];
        }
      };
      Index k = 0;
      for (; k + kColumnsAtOnce <= columns.cols; k += kColumnsAtOnce)
        add(std::integral_constant<Index, kColumnsAtOnce>(), k);
      for (; k < columns.cols; ++k) add(std::integral_constant<Index, 1>(), k);
    }
  }
}

}  // namespace eigenstat::core::genetics
