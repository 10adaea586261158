// Packed panels and a register-sized kernel, after Goto and van de Geijn, "Anatomy of high-performance matrix
// multiplication" (2008).
#include "core/dense/product_tile.h"

#include <array>

#include "core/dense/copy.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/schedule.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

constexpr Index kPackets = 3;
constexpr Index kKernelRows = kPackets * kLanes;
constexpr Index kKernelCols = kRegisters / 4;
/// With these sizes, a panel of b stays in the L1 cache and a block of a in the L2 cache.
constexpr Index kDepth = 256;
constexpr Index kBlockRows = kRegisters * 6;
constexpr Index kCellsPerLine = 8;

/// c (Packets · kLanes × Cols) ← a panel of a times a panel of b.
template <Index Packets, Index Cols>
void kernel(Index depth, const double* a, const double* b, double* c, Index stride, Update update) {
  Packet sums[Cols][Packets];
#pragma GCC unroll 8
  for (Index j = 0; j < Cols; ++j) {
#pragma GCC unroll 3
    for (Index i = 0; i < Packets; ++i) {
      sums[j][i] = broadcast(0);
      platform::prefetch(c + j * stride + i * kLanes);
    }
    platform::prefetch(c + j * stride + Packets * kLanes - 1);
  }
  for (Index k = 0; k < depth; ++k, a += kKernelRows, b += kKernelCols) {
    Packet column[Packets];
#pragma GCC unroll 3
    for (Index i = 0; i < Packets; ++i) column[i] = load(a + i * kLanes);
#pragma GCC unroll 8
    for (Index j = 0; j < Cols; ++j) {
      const Packet weight = broadcast(b[j]);
#pragma GCC unroll 3
      for (Index i = 0; i < Packets; ++i) {
        sums[j][i] = pmadd(column[i], weight, sums[j][i]);
        finish(sums[j][i]);
      }
    }
  }
  const Packet sign = broadcast(update == Update::Subtract ? -1 : 1);
#pragma GCC unroll 8
  for (Index j = 0; j < Cols; ++j) {
#pragma GCC unroll 3
    for (Index i = 0; i < Packets; ++i) {
      double* const cells = c + j * stride + i * kLanes;
      store(cells, update == Update::Assign ? sums[j][i] : pmadd(sign, sums[j][i], load(cells)));
    }
  }
}

template <std::size_t... I>
constexpr auto kernelsByShape(std::index_sequence<I...>) {
  return std::array{&kernel<I / kKernelCols + 1, I % kKernelCols + 1>...};
}

void multiplyPanels(Index depth, const double* a, const double* b, MatrixView c, Update update, Band band) {
  static constexpr auto kKernels = kernelsByShape(std::make_index_sequence<kPackets * kKernelCols>());
  const auto run = kKernels[(ceilDiv(c.rows, kLanes) - 1) * kKernelCols + c.cols - 1];
  if (c.rowStride == 1 && c.rows % kLanes == 0 && band.covers(c.rows, c.cols)) {
    return run(depth, a, b, c.data, c.colStride, update);
  }
  double sums[kKernelRows * kKernelCols];
  run(depth, a, b, sums, kKernelRows, Update::Assign);
  for (Index j = 0; j < c.cols; ++j) {
    for (Index i = 0; i < c.rows; ++i) {
      if (band.holds(i, j)) c(i, j) = updated(c(i, j), sums[j * kKernelRows + i], update);
    }
  }
}

/// Lays `source` out as column-major panels of Height rows, one after another, the last padded with zeros.
template <Index Height>
void pack(ConstMatrixView source, double* packed) {
  const Index depth = source.cols;
  Index first = 0;
  if (source.rowStride == 1) {
    first = source.rows - source.rows % Height;
    // Several columns are read side by side, so that memory serves them together and whole cache lines are written.
    constexpr Index kColumns = 8;
    for (Index left = 0; left < depth; left += kColumns) {
      const Index right = std::min(left + kColumns, depth);
      for (Index top = 0; top < first; top += Height) {
        for (Index k = left; k < right; ++k) {
          const double* const from = source.data + top + k * source.colStride;
          double* const to = packed + top * depth + k * Height;
          const double* const later = source.data + top + std::min(k + kColumns, depth - 1) * source.colStride;
          for (Index i = 0; i < Height; i += kCellsPerLine) platform::prefetch(later + i);
          for (Index i = 0; i < Height; i += kLanes) store(to + i, load(from + i));
        }
      }
    }
  }
  if (source.rowStride != 1 && source.colStride == 1) {
    first = source.rows - source.rows % Height;
    const Index whole = wholePackets(depth);
    for (Index top = 0; top < first; top += kLanes) {
      const double* const from = source.at(top, 0);
      // Each row is too short for the processor to start fetching ahead by itself.
      const double* const later = source.at(std::min(top + kLanes, first - kLanes), 0);
      double* const to = packed + top / Height * Height * depth + top % Height;
      for (Index k = 0; k < whole; k += kLanes) {
        for (Index i = 0; k % kCellsPerLine == 0 && i < kLanes; ++i)
          platform::prefetch(later + i * source.rowStride + k);
        transposeSquare(from + k, source.rowStride, to + k * Height, Height);
      }
      for (Index k = whole; k < depth; ++k) {
        for (Index i = 0; i < kLanes; ++i) to[k * Height + i] = from[i * source.rowStride + k];
      }
    }
  }
  for (; first < source.rows; first += Height) {
    const Index rows = std::min(Height, source.rows - first);
    double* const panel = packed + first * depth;
    if (rows % kLanes != 0) {
      for (Index k = 0; k < depth; ++k) store(panel + k * Height + wholePackets(rows), broadcast(0));
    }
    copyTile(source.middleRows(first, rows), MatrixView(panel, rows, depth, 1, Height));
  }
}

}  // namespace

Index blockRows() { return kBlockRows; }

Index depthStep(Index depth) { return ceilDiv(depth, ceilDiv(depth, kDepth)); }

void packRight(ConstMatrixView b, double* packed) { pack<kKernelCols>(b.transposed(), packed); }

void multiplyByPacked(ConstMatrixView a, const double* packed, MatrixView c, Update update, Band band) {
  // Kept by each thread, since a factorisation makes thousands of products.
  thread_local const Workspace buffer(kDepth, kBlockRows);
  double* const packedA = buffer.data;
  const Index depth = a.cols;
  for (Index top = 0; top < c.rows; top += kBlockRows) {
    const Index height = std::min(kBlockRows, c.rows - top);
    if (band.from(top, 0).misses(height, c.cols)) continue;
    pack<kKernelRows>(a.middleRows(top, height), packedA);
    for (Index j = 0; j < c.cols; j += kKernelCols) {
      const Index width = std::min(kKernelCols, c.cols - j);
      if (band.from(top, j).misses(height, width)) continue;
      Index i = 0;
      if (c.rowStride == 1 && width == kKernelCols && band.from(top, j).covers(height, width)) {
        for (; i + kKernelRows <= height; i += kKernelRows) {
          kernel<kPackets, kKernelCols>(depth, packedA + i * depth, packed + j * depth, c.at(top + i, j), c.colStride,
                                        update);
        }
      }
      for (; i < height; i += kKernelRows) {
        const MatrixView cells = c.block(top + i, j, std::min(kKernelRows, height - i), width);
        const Band part = band.from(top + i, j);
        if (part.misses(cells.rows, cells.cols)) continue;
        multiplyPanels(depth, packedA + i * depth, packed + j * depth, cells, update, part);
      }
    }
  }
}

void multiplyTile(ConstMatrixView a, ConstMatrixView b, MatrixView c, Update update, Band band,
                  const Context& context) {
  thread_local const Workspace packed(kDepth, kMaxTileCols);
  const Index step = depthStep(a.cols);
  for (Index k = 0; k < a.cols; k += step) {
    context.checkpoint();
    const Index depth = std::min(step, a.cols - k);
    packRight(b.middleRows(k, depth), packed.data);
    multiplyByPacked(a.middleCols(k, depth), packed.data, c, k == 0 ? update : continued(update), band);
  }
}

}  // namespace eigenstat::core
