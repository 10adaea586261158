// TSQR with its tree of reflectors kept: Demmel, Grigori, Hoemmen and Langou, "Communication-optimal parallel and
// sequential QR and LU factorizations" (2012). Each block of rows is read from memory once, where a plain QR of a tall
// matrix reads all of it for every few columns.
#include "core/dense/tree_qr.h"

#include "core/dense/copy.h"
#include "core/dense/padded_tile.h"
#include "core/dense/qr.h"
#include "core/dense/stacked_qr.h"

namespace eigenstat::core {

using namespace padded_tile;

namespace {

/// A wider block gets one ordinary QR with no tiles, since the general product is then faster.
constexpr Index kMaxTiledCols = 192;

/// Blocks of at least eight times as many rows as columns, so that the levels above add little work.
Index blockCount(ConstMatrixView a) {
  const Index most = a.rows / (8 * a.cols);
  if (a.cols > kMaxTiledCols) return std::max<Index>(most, 1);
  // Allow up to four short blocks, so that smaller inputs can use a second thread.
  return std::max<Index>(std::min(most, std::max(a.rows / 4096, std::min<Index>(a.rows / 512, 4))), 1);
}

/// Touches the pages by columns. Threads that first wrote by rows would all fault on, and clear, the same huge pages.
void touchPages(MatrixView a, const Context& context) {
  constexpr Index kCellsPerPage = 512;
  forEachColumn(a, context, [&](Index j) {
    for (Index i = 0; i < a.rows; i += kCellsPerPage) a(i, j) = 0;
  });
}

}  // namespace

bool TreeQr::suits(ConstMatrixView a) { return a.rows >= 32 * a.cols && a.rows * a.cols >= 1 << 16; }

Index TreeQr::Block::tiles() const { return ceilDiv(end - first - headRows, kTileRows); }

template <class View>
View TreeQr::Block::tileOf(View whole, Index tile) const {
  if (tile < 0 || tile >= tiles()) return {};
  const Index top = first + headRows + tile * kTileRows;
  return whole.middleRows(top, std::min(kTileRows, end - top));
}

TreeQr::Block TreeQr::blockAt(Index index) const {
  const Index first = store_.rows * index / blocks_;
  const Index end = store_.rows * (index + 1) / blocks_;
  // A head is needed: starting from a zero triangle, dependent columns would leave part of Q in those extra rows.
  return {first, store_.cols > kMaxTiledCols ? end - first : store_.cols, end};
}

// `factors_` is sized for the last block, which is the longest.
TreeQr::TreeQr(ConstMatrixView a, MatrixView store, const Context& context)
    : store_(store),
      blocks_(blockCount(a)),
      factors_(a.cols + blockAt(blocks_ - 1).tiles() * stackedFactorCount(a.cols), blocks_),
      stack_(blocks_ * a.cols, a.cols) {
  if (store.data != a.data) touchPages(store, context);
  context.part(0, 0.9).parallelFor(
      blocks_, [&](Index index) { factorBlock(a, index, blocks_ == 1 ? context.quiet() : context.serial()); });
  if (blocks_ > 1) above_ = std::make_unique<TreeQr>(stack_, stack_, context.part(0.9, 1));
  r = above_ ? above_->r : MatrixView(stack_);
}

void TreeQr::factorBlock(ConstMatrixView a, Index index, const Context& context) const {
  const Block block = blockAt(index);
  const Index n = a.cols;
  // Packed, since the columns of a block lie far apart, and may all fall in one set of the cache.
  const Workspace head = copyOf(a.middleRows(block.first, block.headRows), context);
  factorQr(head, factors_.col(index).head(n), context);
  copy(head, store_.middleRows(block.first, block.headRows), context);
  const MatrixView triangle = head.topRows(n);
  keepTriangle(triangle, Triangle::Upper, context);

  const Buffer buffer(kTileRows, n);
  for (Index t = 0; t < block.tiles(); ++t) {
    context.checkpoint();
    const ConstMatrixView rows = block.tileOf(a, t);
    const MatrixView tile = buffer.load(rows.rows, [&](MatrixView cells) { copyTile(rows, cells); });
    factorStacked(triangle, tile, factors_.at(n + t * stackedFactorCount(n), index), Lookahead(block.tileOf(a, t + 1)));
    copyTile(tile.topRows(rows.rows), block.tileOf(store_, t));
  }
  copy(triangle, stack_.middleRows(index * n, n), context);
}

void TreeQr::multiplyQ(ConstMatrixView c, const Context& context) const {
  if (above_) {
    above_->multiplyQ(c, context.part(0, 0.1));
  } else {
    copy(c, stack_, context);
  }
  context.part(0.1, 1).parallelFor(
      blocks_, [&](Index index) { multiplyBlock(index, blocks_ == 1 ? context.quiet() : context.serial()); });
}

void TreeQr::multiplyBlock(Index index, const Context& context) const {
  const Block block = blockAt(index);
  const Index n = store_.cols;
  const Workspace top(std::max(block.headRows, roundUp(n, kGroup)), n);
  copy(stack_.middleRows(index * n, n), top.topRows(n), context);
  fill(top.corner(n, 0), 0);

  const Buffer tailsBuffer(kTileRows, n);
  const Buffer buffer(kTileRows, n);
  for (Index t = block.tiles() - 1; t >= 0; --t) {
    context.checkpoint();
    const MatrixView rows = block.tileOf(store_, t);
    const MatrixView tails = tailsBuffer.load(rows.rows, [&](MatrixView cells) { copyTile(rows, cells); });
    const MatrixView tile = buffer.load(rows.rows, [](MatrixView cells) { fill(cells, 0); });
    applyStacked(tails, factors_.at(n + t * stackedFactorCount(n), index), top, tile,
                 Lookahead(block.tileOf(store_, t - 1)));
    copyTile(tile.topRows(rows.rows), rows);
  }

  const MatrixView head = store_.middleRows(block.first, block.headRows);
  Reflectors{copyOf(head, context), factors_.col(index).head(n)}.apply(top.topRows(head.rows), context);
  copy(top.topRows(head.rows), head, context);
}

}  // namespace eigenstat::core
