// TSQR: Demmel, Grigori, Hoemmen and Langou, "Communication-optimal parallel and sequential QR and LU factorizations"
// (2012). Each shard of rows is folded into a triangle tile by tile, and so in turn are the triangles.
#include "core/dense/tall_qr.h"

#include "core/dense/copy.h"
#include "core/dense/padded_tile.h"
#include "core/dense/product.h"
#include "core/dense/qr.h"
#include "core/dense/stacked_qr.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {

using namespace padded_tile;

namespace {

/// Up to this many columns, a tile stays in the L2 cache.
constexpr Index kNarrowCols = 512;
constexpr Index kMaxUnpackedCols = 128;

/// The rows in each shard: enough that merging the shards' results takes little time and memory.
Index shardRows(const RowSource& source) {
  constexpr Index kMaxShards = 64;
  // Allow up to four short shards, so that smaller inputs can use a second thread.
  const Index wanted = std::max(source.rows / 2048, std::min<Index>(source.rows / 512, 4));
  const Index shards = std::clamp<Index>(std::min(wanted, source.rows / (16 * source.cols)), 1, kMaxShards);
  return roundUp(ceilDiv(source.rows, shards), kTileRows);
}

/// Gives a square of `size` for each shard, one on top of another, from `fold(first, count, square, context)`. Each
/// square starts as zeros. With one shard, the threads go to the work inside it.
template <class Fold>
Workspace foldShards(const RowSource& source, Index size, const Context& context, const Fold& fold) {
  const Index step = shardRows(source);
  Workspace results(ceilDiv(source.rows, step) * size, size);
  context.parallelRanges(source.rows, step, [&](Index first, Index count) {
    const bool isAlone = count == source.rows;
    // Work in a separate buffer, so that threads do not share cache lines.
    const Workspace own = isAlone ? Workspace() : Workspace(size, size);
    const MatrixView square = isAlone ? results : own;
    fill(square, 0);
    fold(first, count, square, isAlone ? context : context.serial());
    if (!isAlone) copyTile(square, results.middleRows(first / step * size, size));
  });
  return results;
}

/// Calls task(tile, lookahead, context) for rows [first, first + count), `tileRows` at a time.
template <class Task>
void forEachTile(const RowSource& source, Index first, Index count, Index tileRows, const Context& context,
                 const Task& task) {
  const Buffer buffer(std::min(tileRows, count), source.cols);
  for (Index done = 0; done < count; done += tileRows) {
    const Index rows = std::min(tileRows, count - done);
    const auto total = static_cast<double>(count);
    const Context step = context.part(static_cast<double>(done) / total, static_cast<double>(done + rows) / total);
    step.checkpoint();
    const MatrixView tile = buffer.load(rows, [&](MatrixView cells) { source.read(first + done, cells); });
    // Prefetch past the end of the shard too, since a thread usually continues with the next shard.
    const Index next = first + done + rows;
    const Index nextRows = std::min(tileRows, source.rows - next);
    task(tile, source.stored.empty() ? Lookahead() : Lookahead(source.stored.middleRows(next, nextRows)), step);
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
  if (r.cols <= kNarrowCols) return factorStacked(r, tile, nullptr, ahead);
  const Workspace stack(r.rows + tile.rows, r.cols);
  copy(r, stack.topRows(r.rows), context);
  copy(tile, stack.corner(r.rows, 0), context);
  copy(reduceInPlace(stack, context), r, context);
}

/// Adds tileᵀ tile to the upper triangle of `sum`, and to some cells below it.
/// For a narrow tile, `sum` has whole groups of rows.
void addCrossProduct(ConstMatrixView tile, MatrixView sum, Lookahead ahead, const Context& context) {
  if (tile.cols > kMaxUnpackedCols) {
    return updateByProduct(tile.transposed(), tile, sum, Update::Add, context, Triangle::Upper);
  }
  ahead.spreadOver(tile.cols * (tile.cols + 2 * kGroup) / (2 * kGroup * kBlock), tile.rows / kLanes);
  for (Index first = 0; first < tile.cols; first += kGroup) {
    forEachBlock(first, tile.cols, [&](auto width, Index j) {
      Quad dots[width()];
      project<width()>(tile.middleCols(first, kGroup), tile.at(0, j), ahead.take(tile.data), dots);
      for (Index k = 0; k < width(); ++k) Quad::Map(sum.at(first, j + k)) += dots[k];
    });
  }
}

}  // namespace

RowSource rowsOf(ConstMatrixView a) {
  return {a.rows, a.cols, [a](Index first, MatrixView tile) { copyTile(a.middleRows(first, tile.rows), tile); }, a};
}

Workspace tallTriangle(const RowSource& source, const Context& context) {
  const Index tileRows = source.cols <= kNarrowCols ? kTileRows : 4 * source.cols;
  if (source.rows <= std::max(tileRows, source.cols) + source.cols) {
    const Workspace whole(source.rows, source.cols);
    source.read(0, whole);
    return copyOf(reduceInPlace(whole, context), context);
  }
  Workspace triangles =
      foldShards(source, source.cols, context, [&](Index first, Index count, MatrixView r, const Context& shard) {
        forEachTile(source, first, count, tileRows, shard,
                    [&](MatrixView tile, Lookahead ahead, const Context& step) { absorb(r, tile, ahead, step); });
      });
  if (triangles.rows == source.cols) return triangles;
  return tallTriangle(rowsOf(triangles), context.quiet());
}

Workspace tallCrossProduct(const RowSource& source, const Context& context) {
  const Index size = source.cols > kMaxUnpackedCols ? source.cols : roundUp(source.cols, kGroup);
  Workspace sums =
      foldShards(source, size, context, [&](Index first, Index count, MatrixView sum, const Context& shard) {
        forEachTile(source, first, count, kTileRows, shard, [&](MatrixView tile, Lookahead ahead, const Context& step) {
          addCrossProduct(tile, sum, ahead, step);
        });
      });
  forEachColumn(sums.leftCols(source.cols), context, [&](Index j) {
    const VectorView column = sums.col(j);
    for (Index top = size; top < sums.rows; top += size) addScaled(1, column.segment(top, j + 1), column.head(j + 1));
  });
  Workspace product =
      sums.rows == source.cols ? std::move(sums) : copyOf(sums.block(0, 0, source.cols, source.cols), context);
  mirrorLower(product.transposed(), context);
  keepTriangle(product, Triangle::Lower, context);
  return product;
}

}  // namespace eigenstat::core
