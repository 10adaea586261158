#include "core/dense/product.h"

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/product_tile.h"
#include "core/dense/vectors.h"
#include "core/runtime/in_order.h"

namespace eigenstat::core {
namespace {

Band bandOf(ConstMatrixView c, std::optional<Triangle> only) {
  return {only == Triangle::Lower ? 0 : -c.cols, only == Triangle::Upper ? 0 : c.rows};
}

/// The tiling may vary with the number of threads, because no cell's sum depends on it.
void multiplyInTiles(ConstMatrixView a, ConstMatrixView b, MatrixView c, Update update, Band band,
                     const Context& context) {
  constexpr Index kMaxTileRows = 768;
  const Index threads = context.threads();
  const Index wanted = threads == 1 ? 1 : band.covers(c.rows, c.cols) ? 2 * threads : 8 * threads;
  Index down = ceilDiv(c.rows, kMaxTileRows);
  Index across = ceilDiv(c.cols, kMaxTileCols);
  while (down * across < wanted || (down * across < 2 * wanted && down * across % threads != 0)) {
    if (std::max(c.rows / down, c.cols / across) < 2 * kTileGrain) break;
    ++(c.rows / down > c.cols / across ? down : across);
  }
  const Index height = roundUp(ceilDiv(c.rows, down), kTileGrain);
  const Index width = roundUp(ceilDiv(c.cols, across), kTileGrain);
  down = ceilDiv(c.rows, height);
  context.parallelFor(down * ceilDiv(c.cols, width), [&](Index tile) {
    const Index i = tile % down * height;
    const Index j = tile / down * width;
    const Index rows = std::min(height, c.rows - i);
    const Index cols = std::min(width, c.cols - j);
    if (band.from(i, j).misses(rows, cols)) return;
    multiplyTile(a.middleRows(i, rows), b.middleCols(j, cols), c.block(i, j, rows, cols), update, band.from(i, j),
                 context.serial());
  });
}

struct RowBlock {
  Index top;
  Index height;
};

/// The blocks of rows that threads take in turn. Those taken together lie far apart, since neighbours would contend for
/// cache lines. The last are small, so that the threads finish together. Each starts at a multiple of kTileGrain.
std::vector<RowBlock> rowBlocks(Index rowCount, bool upwards, Index threads) {
  const Index rows = roundUp(rowCount, kTileGrain);
  std::vector<RowBlock> blocks;
  const Index height = blockRows();
  const Index whole = std::max<Index>(rows / height - 2 * (threads - 1), 0);
  const Index apart = ceilDiv(whole, threads);
  for (Index first = 0; first < apart; ++first) {
    for (Index block = first; block < whole; block += apart) blocks.push_back({block * height, height});
  }
  for (Index top = whole * height; top < rows; top += blocks.back().height) {
    blocks.push_back({top, std::min(height, roundUp(ceilDiv(rows - top, 2 * threads - 1), kTileGrain))});
  }
  for (RowBlock& block : blocks) {
    if (upwards) block.top = rows - block.top - block.height;
    block.height = std::min(block.height, rowCount - block.top);
  }
  return blocks;
}

/// The product for a large result. Threads share one packed piece of b, instead of packing it for each tile. The result
/// has the same bits as multiplyInTiles.
void multiplySharing(ConstMatrixView a, ConstMatrixView b, MatrixView c, Update update, Band band,
                     const Context& context) {
  constexpr Index kMaxCols = 4 * kMaxTileCols;
  constexpr Index kColsPerTask = 4 * kTileGrain;
  const Index width = roundUp(ceilDiv(c.cols, ceilDiv(c.cols, kMaxCols)), kTileGrain);
  const Index step = depthStep(a.cols);
  const Index steps = ceilDiv(a.cols, step);
  const Index pieces = steps * ceilDiv(c.cols, width);
  const Workspace packed(step * width, std::min<Index>(pieces, 2));
  const auto pieceOfB = [&](Index piece) {
    const ConstMatrixView rest = b.corner(piece % steps * step, piece / steps * width);
    return rest.block(0, 0, std::min(step, rest.rows), std::min(width, rest.cols));
  };
  const auto packTasks = [&](Index piece) { return piece < pieces ? ceilDiv(pieceOfB(piece).cols, kColsPerTask) : 0; };
  const auto pack = [&](Index piece, Index task) {
    const ConstMatrixView rest = pieceOfB(piece).corner(0, task * kColsPerTask);
    packRight(rest.leftCols(std::min(kColsPerTask, rest.cols)), packed.at(task * kColsPerTask * rest.rows, piece % 2));
  };
  // The rows of a lower triangle get shorter towards the top.
  const std::vector<RowBlock> blocks = rowBlocks(c.rows, band.lowest == 0, context.threads());
  const Index blockCount = static_cast<Index>(blocks.size());

  context.quiet().parallelFor(packTasks(0), [&](Index task) { pack(0, task); });
  for (Index piece = 0; piece < pieces; ++piece) {
    const Index k = piece % steps * step;
    const Index left = piece / steps * width;
    const ConstMatrixView right = pieceOfB(piece);
    const Context part = context.part(static_cast<double>(piece) / static_cast<double>(pieces),
                                      static_cast<double>(piece + 1) / static_cast<double>(pieces));
    // A thread that would wait for the others packs the next piece instead.
    parallelInOrder(blockCount + packTasks(piece + 1), part, [&](Index task) {
      if (task >= blockCount) return pack(piece + 1, task - blockCount);
      const auto [top, height] = blocks[task];
      multiplyByPacked(a.block(top, k, height, right.rows), packed.at(0, piece % 2),
                       c.block(top, left, height, right.cols), k == 0 ? update : continued(update),
                       band.from(top, left));
    });
  }
}

/// Whether multiplySharing is faster: each thread has enough work per piece of b, and tiles would repack much of b.
bool isWorthSharing(ConstMatrixView c, Index threads) {
  return c.rows >= 8 * kTileGrain * threads && c.cols >= 16 * kTileGrain && (threads > 1 || c.cols > kMaxTileCols);
}

/// How many slices of the inner dimension to sum separately: several if the result is too small to divide among
/// threads.
Index sliceCount(ConstMatrixView c, Index depth) {
  constexpr Index kMinDepth = 1024;
  constexpr Index kMaxCells = 1 << 14;
  return c.rows * c.cols > kMaxCells ? 1 : std::clamp<Index>(depth / kMinDepth, 1, 32);
}

void multiplyInSlices(ConstMatrixView a, ConstMatrixView b, MatrixView c, Update update, Band band, Index slices,
                      const Context& context) {
  const Index step = ceilDiv(a.cols, slices);
  const Workspace sums(c.rows * c.cols, ceilDiv(a.cols, step));
  fill(sums, 0);
  context.parallelRanges(a.cols, step, [&](Index first, Index depth) {
    const MatrixView sum(sums.at(0, first / step), c.rows, c.cols);
    multiplyInTiles(a.middleCols(first, depth), b.middleRows(first, depth), sum, Update::Assign, band,
                    context.serial());
  });
  for (Index slice = 1; slice < sums.cols; ++slice) addScaled(1, sums.col(slice), sums.col(0));
  const ConstMatrixView total(sums.data, c.rows, c.cols);
  for (Index j = 0; j < c.cols; ++j) {
    for (Index i = 0; i < c.rows; ++i) {
      if (band.holds(i, j)) c(i, j) = updated(c(i, j), total(i, j), update);
    }
  }
}

}  // namespace

void updateByProduct(ConstMatrixView a, ConstMatrixView b, MatrixView c, Update update, const Context& context,
                     std::optional<Triangle> only) {
  expectShape(b, a.cols, c.cols);
  expectShape(c, a.rows, b.cols);
  if (c.empty()) return;
  if (a.cols == 0) {
    // With an inner dimension of 0, multiply by a single zero instead, broadcast through strides of 0.
    const double zero = 0;
    return updateByProduct({&zero, c.rows, 1, 0, 0}, {&zero, 1, c.cols, 0, 0}, c, update, context, only);
  }
  if (c.colStride == 1 && c.rowStride != 1) {
    if (only) only = opposite(*only);
    return updateByProduct(b.transposed(), a.transposed(), c.transposed(), update, context, only);
  }
  const Context sized = context.sizedFor(productWork(c.rows, c.cols, a.cols) + (passWork(a) + passWork(b)) / 4);
  const Index slices = sliceCount(c, a.cols);
  if (slices > 1) return multiplyInSlices(a, b, c, update, bandOf(c, only), slices, sized);
  (isWorthSharing(c, sized.threads()) ? multiplySharing : multiplyInTiles)(a, b, c, update, bandOf(c, only), sized);
}

void multiply(ConstMatrixView a, ConstMatrixView b, MatrixView c, const Context& context) {
  updateByProduct(a, b, c, Update::Assign, context);
}

void multiplyByOwnTranspose(ConstMatrixView a, MatrixView c, const Context& context) {
  updateByProduct(a, a.transposed(), c, Update::Assign, context, Triangle::Lower);
  mirrorLower(c, context);
}

void multiplyWeighted(ConstMatrixView left, ConstVectorView weights, std::optional<ConstMatrixView> right, MatrixView c,
                      const Context& context) {
  expectSize(weights, left.cols);
  requireNoOverflow(asColumn(weights), context);
  const Workspace weighted = copyOf(left, context);
  forEachColumn(weighted, context, [&](Index j) { multiplyBy(weights[j], weighted.col(j)); });
  if (right) return multiply(weighted, right->transposed(), c, context);
  updateByProduct(weighted, left.transposed(), c, Update::Assign, context, Triangle::Lower);
  mirrorLower(c, context);
}

}  // namespace eigenstat::core
