#include "core/dense/thin_product.h"

#include "core/dense/copy.h"
#include "core/dense/padded_tile.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {

using namespace simd;

namespace {

/// How many columns of `a` are read side by side.
constexpr Index kGroup = kRegisters == 16 ? 3 : 6;
constexpr Index kColumnsAhead = 2 * kGroup;

template <Index N>
using Width = std::integral_constant<Index, N>;

/// Software prefetching, since the runs are too short for the hardware's. Each loop over a group of columns prefetches
/// part of a later group, which may lie outside the matrix.
struct Ahead {
  template <Index N>
  EIGEN_ALWAYS_INLINE void fetch() {
#pragma GCC unroll 6
    for (Index j = 0; j < N; ++j) {
      platform::prefetchForLater(reinterpret_cast<const void*>(address + static_cast<std::uintptr_t>(j) * stride));
    }
    address += step;
  }

  std::uintptr_t address;
  std::uintptr_t stride;
  std::uintptr_t step;
};

/// Calls body(group's width, block's width, group, ahead, the group's first column, the block's) for all the pairs.
template <class Body>
void forEachPair(ConstMatrixView a, Index blockCols, const Body& body) {
  const auto bytes = [](Index cells) { return static_cast<std::uintptr_t>(cells) * sizeof(double); };
  const Index loops = std::max<Index>(ceilDiv(blockCols, 4), 1);
  const std::uintptr_t step =
      (bytes(kLanes) + static_cast<std::uintptr_t>(loops) - 1) / static_cast<std::uintptr_t>(loops);
  const Index share = a.rows / loops;
  const auto withGroup = [&](auto width, Index j) {
    const ConstMatrixView group = a.middleCols(j, width());
    const auto later = reinterpret_cast<std::uintptr_t>(group.data) + bytes(kColumnsAhead * a.colStride);
    const auto ahead = [&](Index k) { return Ahead{later + bytes(k / 4 * share), bytes(a.colStride), step}; };
    Index k = 0;
    for (; k + 4 <= blockCols; k += 4) body(width, Width<4>(), group, ahead(k), j, k);
    for (; k + 2 <= blockCols; k += 2) body(width, Width<2>(), group, ahead(k), j, k);
    if (k < blockCols) body(width, Width<1>(), group, ahead(k), j, k);
  };
  Index j = 0;
  for (; j + kGroup <= a.cols; j += kGroup) withGroup(Width<kGroup>(), j);
  for (; j + 2 <= a.cols; j += 2) withGroup(Width<2>(), j);
  if (j < a.cols) withGroup(Width<1>(), j);
}

template <Index N, Index K>
void addGroupProducts(ConstMatrixView a, Ahead ahead, ConstMatrixView x, MatrixView sums) {
  Packet parts[N][K];
#pragma GCC unroll 24
  for (Index i = 0; i < N * K; ++i) parts[i / K][i % K] = broadcast(0);
  const Index whole = wholePackets(a.rows);
  for (Index i = 0; i < whole; i += kLanes) {
    ahead.fetch<N>();
    Packet cells[N];
#pragma GCC unroll 6
    for (Index j = 0; j < N; ++j) cells[j] = padded_tile::loadOnce(a.data + j * a.colStride + i);
#pragma GCC unroll 4
    for (Index k = 0; k < K; ++k) {
      const Packet along = padded_tile::loadOnce(x.data + k * x.colStride + i);
#pragma GCC unroll 6
      for (Index j = 0; j < N; ++j) parts[j][k] = pmadd(cells[j], along, parts[j][k]);
    }
  }
#pragma GCC unroll 24
  for (Index i = 0; i < N * K; ++i) sums(i / K, i % K) += sumOf(parts[i / K][i % K]);
  for (Index i = whole; i < a.rows; ++i) {
    for (Index j = 0; j < N * K; ++j) sums(j / K, j % K) += a(i, j / K) * x(i, j % K);
  }
}

template <Index N, Index K>
void addGroupCombinations(double factor, ConstMatrixView a, Ahead ahead, ConstMatrixView weights, MatrixView y) {
  Packet factors[N][K];
#pragma GCC unroll 24
  for (Index i = 0; i < N * K; ++i) factors[i / K][i % K] = broadcast(factor * weights(i / K, i % K));
  // Local copies, since the compiler must assume that storing a packet could change the views.
  const double* const from = a.data;
  double* const to = y.data;
  const Index fromStride = a.colStride;
  const Index toStride = y.colStride;
  const Index whole = wholePackets(a.rows);
  for (Index i = 0; i < whole; i += kLanes) {
    ahead.fetch<N>();
    Packet cells[N];
#pragma GCC unroll 6
    for (Index j = 0; j < N; ++j) cells[j] = padded_tile::loadOnce(from + j * fromStride + i);
#pragma GCC unroll 4
    for (Index k = 0; k < K; ++k) {
      Packet sum = load(to + k * toStride + i);
#pragma GCC unroll 6
      for (Index j = 0; j < N; ++j) sum = pmadd(cells[j], factors[j][k], sum);
      store(to + k * toStride + i, sum);
    }
  }
  for (Index i = whole; i < a.rows; ++i) {
    for (Index j = 0; j < N * K; ++j) y(i, j % K) += a(i, j / K) * (factor * weights(j / K, j % K));
  }
}

}  // namespace

void addInnerProducts(ConstMatrixView a, ConstMatrixView x, MatrixView sums) {
  for (Index top = 0; top < a.rows; top += kThinRun) {
    const ConstMatrixView run = a.middleRows(top, std::min(kThinRun, a.rows - top));
    forEachPair(run, x.cols, [&](auto n, auto width, ConstMatrixView group, Ahead ahead, Index j, Index k) {
      addGroupProducts<n(), width()>(group, ahead, x.corner(top, k), sums.corner(j, k));
    });
  }
}

void addCombinations(double factor, ConstMatrixView a, ConstMatrixView weights, MatrixView y) {
  for (Index top = 0; top < a.rows; top += kThinRun) {
    const ConstMatrixView run = a.middleRows(top, std::min(kThinRun, a.rows - top));
    forEachPair(run, y.cols, [&](auto n, auto width, ConstMatrixView group, Ahead ahead, Index j, Index k) {
      addGroupCombinations<n(), width()>(factor, group, ahead, weights.corner(j, k), y.corner(top, k));
    });
  }
}

Workspace sumOverRanges(Index total, Index step, Index rows, Index cols, const Context& context,
                        const std::function<void(Index first, Index count, MatrixView sum)>& task) {
  constexpr Index kMaxSlices = 16;
  constexpr Index kMaxCells = 1 << 22;
  const Index pieces = ceilDiv(total, step);
  const Index slices = std::min(pieces, std::clamp<Index>(kMaxCells / (rows * cols + 1), 4, kMaxSlices));
  // Whole cache lines, so that no two threads write to one.
  const Workspace parts(roundUp(rows * cols, 8), slices);
  context.parallelFor(slices, [&](Index slice) {
    const MatrixView part(parts.at(0, slice), rows, cols);
    fill(part, 0);
    for (Index piece = pieces * slice / slices; piece < pieces * (slice + 1) / slices; ++piece) {
      context.checkpoint();
      task(piece * step, std::min(step, total - piece * step), part);
    }
  });
  Workspace sum(rows, cols);
  fill(sum, 0);
  for (Index slice = 0; slice < slices; ++slice) {
    addScaled(1, parts.col(slice).head(rows * cols), {sum.data, rows * cols});
  }
  return sum;
}

}  // namespace eigenstat::core
