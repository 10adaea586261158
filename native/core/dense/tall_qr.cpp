// TSQR: Demmel, Grigori, Hoemmen and Langou, "Communication-optimal parallel and sequential QR and LU factorizations"
// (2012). Each shard of rows is folded into a triangle tile by tile, and the triangles are merged in order.
#include "core/dense/tall_qr.h"

#include "core/dense/column_group.h"
#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/qr.h"
#include "core/dense/stacked_qr.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// Up to here a tile stays in the second-level cache.
constexpr Index kNarrowCols = 512;
constexpr Index kTileRows = 256;
constexpr Index kMostUnpackedCols = 128;

/// Rows for each shard: enough that merging is a small part of the work, and the shards' results of the memory.
Index shardRows(const RowSource& source) {
  constexpr Index kMostShards = 64;
  // The first few may be short, so that a second thread has work sooner.
  const Index wanted = std::max(source.rows / 2048, std::min<Index>(source.rows / 512, 4));
  const Index shards = std::clamp<Index>(std::min(wanted, source.rows / (16 * source.cols)), 1, kMostShards);
  return roundUp(ceilDiv(source.rows, shards), kTileRows);
}

/// Gives `fold(first, count, context)` of each shard. With one shard, the threads go to the work inside it.
template <class Fold>
std::vector<Workspace> foldShards(const RowSource& source, const Context& context, const Fold& fold) {
  const Index step = shardRows(source);
  std::vector<Workspace> results(ceilDiv(source.rows, step));
  context.parallelRanges(source.rows, step, [&](Index first, Index count) {
    results[first / step] = fold(first, count, results.size() == 1 ? context : context.serial());
  });
  return results;
}

/// Calls task(tile, lookahead, context) for rows [first, first + count), read into the top of `buffer` in turn.
template <class Task>
void forEachTile(const RowSource& source, Index first, Index count, MatrixView buffer, const Context& context,
                 const Task& task) {
  for (Index done = 0; done < count; done += buffer.rows) {
    const MatrixView tile = buffer.topRows(std::min(buffer.rows, count - done));
    const auto total = static_cast<double>(count);
    const Context step = context.part(static_cast<double>(done) / total, static_cast<double>(done + tile.rows) / total);
    step.checkpoint();
    source.read(first + done, tile);
    const Index next = done + tile.rows;
    const ConstMatrixView& stored = source.stored;
    task(tile,
         stored.empty() ? Lookahead() : Lookahead(stored.middleRows(first + next, std::min(buffer.rows, count - next))),
         step);
  }
}

/// Overwrites the top of `a` with its R, and gives that.
MatrixView reduceInPlace(MatrixView a, const Context& context) {
  Vector taus(std::min(a.rows, a.cols));
  factorQr(a, taus, context);
  const MatrixView r = a.topRows(std::min(a.rows, a.cols));
  keepTriangle(r, Triangle::Upper, context);
  return r;
}

/// Replaces r with the R of r stacked on `tile`, which is overwritten.
void absorb(MatrixView r, MatrixView tile, Lookahead ahead, const Context& context) {
  if (r.cols <= kNarrowCols) return factorStacked(r, tile, ahead);
  const Workspace stack(r.rows + tile.rows, r.cols);
  copy(r, stack.topRows(r.rows), context);
  copy(tile, stack.corner(r.rows, 0), context);
  copy(reduceInPlace(stack, context), r, context);
}

/// Adds tileᵀ tile to the lower triangle of `sum`.
void addCrossProduct(ConstMatrixView tile, MatrixView sum, Lookahead ahead, const Context& context) {
  using namespace column_group;
  if (tile.cols < kGroup || tile.cols > kMostUnpackedCols) {
    return updateByProduct(tile.transposed(), tile, sum, Update::Add, context, Triangle::Lower);
  }
  for (Index first = 0; first < tile.cols; first += kGroup) {
    // The last group steps back to be whole, and counts only its new columns.
    const Index start = std::min(first, tile.cols - kGroup);
    const Index end = start + kGroup;
    const auto add = [&](auto width, Index j) {
      ahead.advance();
      Coefficients<width()> dots;
      project<width()>(tile.middleCols(start, kGroup), tile.at(0, j), dots);
      for (Index k = 0; k < width(); ++k) {
        for (Index i = std::max(first, j + k); i < end; ++i) sum(i, j + k) += dots[i - start][k];
      }
    };
    Index j = 0;
    for (; j + kColumnsAtOnce <= end; j += kColumnsAtOnce) add(std::integral_constant<Index, kColumnsAtOnce>(), j);
    for (; j < end; ++j) add(std::integral_constant<Index, 1>(), j);
  }
}

Workspace zeroSquare(Index size) {
  Workspace square(size, size);
  fill(square, 0);
  return square;
}

}  // namespace

Workspace tallTriangle(const RowSource& source, const Context& context) {
  const Index tileRows = source.cols <= kNarrowCols ? kTileRows : 4 * source.cols;
  if (source.rows <= std::max(tileRows, source.cols) + source.cols) {
    const Workspace whole(source.rows, source.cols);
    source.read(0, whole);
    return copyOf(reduceInPlace(whole, context), context);
  }
  std::vector<Workspace> triangles = foldShards(source, context, [&](Index first, Index count, const Context& shard) {
    Workspace r = zeroSquare(source.cols);
    forEachTile(source, first, count, Workspace(tileRows, source.cols), shard,
                [&](MatrixView tile, Lookahead ahead, const Context& step) { absorb(r, tile, ahead, step); });
    return r;
  });
  for (std::size_t i = 1; i < triangles.size(); ++i) absorb(triangles[0], triangles[i], {}, context.quiet());
  return std::move(triangles[0]);
}

Workspace tallCrossProduct(const RowSource& source, const Context& context) {
  std::vector<Workspace> sums = foldShards(source, context, [&](Index first, Index count, const Context& shard) {
    Workspace sum = zeroSquare(source.cols);
    const Workspace buffer(kTileRows + 8, source.cols);
    forEachTile(
        source, first, count, buffer.topRows(kTileRows), shard,
        [&](MatrixView tile, Lookahead ahead, const Context& step) { addCrossProduct(tile, sum, ahead, step); });
    return sum;
  });
  for (std::size_t i = 1; i < sums.size(); ++i) {
    for (Index j = 0; j < source.cols; ++j) addScaled(1, sums[i].col(j), sums[0].col(j));
  }
  return std::move(sums[0]);
}

}  // namespace eigenstat::core
