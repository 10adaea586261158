// TSQR with its tree of reflectors kept: Demmel, Grigori, Hoemmen and Langou, "Communication-optimal parallel and
// sequential QR and LU factorizations" (2012). Each block of rows is read from memory once, where a plain QR of a tall
// matrix reads all of it for every few columns.
#include "core/dense/tree_qr.h"

#include "core/dense/copy.h"
#include "core/dense/qr.h"

namespace eigenstat::core {
namespace {

/// Blocks of at least eight times as many rows as columns, so that the levels above add little work.
Index blockCount(ConstMatrixView a) {
  constexpr Index kCellsPerBlock = 1 << 14;
  return std::max<Index>(a.rows / std::max(kCellsPerBlock / a.cols, 8 * a.cols), 1);
}

}  // namespace

bool TreeQr::suits(ConstMatrixView a) { return blockCount(a) >= 4; }

TreeQr::TreeQr(MatrixView a, const Context& context)
    : a_(a), blocks_(blockCount(a)), taus_(a.cols, blocks_), stack_(blocks_ * a.cols, a.cols) {
  context.part(0, 0.9).parallelFor(blocks_, [&](Index block) {
    const Context inside = blocks_ == 1 ? context : context.serial();
    // Packed, since the columns of a block lie far apart, and may all fall in one set of the cache.
    const Workspace rows = copyOf(blockOf(a, block), inside);
    factorQr(rows, taus_.col(block), inside);
    copy(rows, blockOf(a, block), inside);
    copy(rows.topRows(a.cols), blockOf(stack_, block), inside);
    keepTriangle(blockOf(stack_, block), Triangle::Upper, inside);
  });
  if (blocks_ > 1) above_ = std::make_unique<TreeQr>(stack_, context.part(0.9, 1));
  r = above_ ? above_->r : MatrixView(stack_);
}

MatrixView TreeQr::blockOf(MatrixView whole, Index block) const {
  const Index first = whole.rows * block / blocks_;
  return whole.middleRows(first, whole.rows * (block + 1) / blocks_ - first);
}

void TreeQr::multiplyQ(ConstMatrixView c, MatrixView product, const Context& context) const {
  const Workspace tops(stack_.rows, c.cols);
  if (above_) {
    above_->multiplyQ(c, tops, context.part(0, 0.1));
  } else {
    copy(c, tops, context);
  }
  context.part(0.1, 1).parallelFor(blocks_, [&](Index block) {
    const Context inside = blocks_ == 1 ? context : context.serial();
    const Workspace vectors = copyOf(blockOf(a_, block), inside);
    const Workspace rows(vectors.rows, c.cols);
    copy(blockOf(tops, block), rows.topRows(a_.cols), inside);
    fill(rows.corner(a_.cols, 0), 0);
    Reflectors{vectors, taus_.col(block)}.apply(rows, inside);
    copy(rows, blockOf(product, block), inside);
  });
}

}  // namespace eigenstat::core
