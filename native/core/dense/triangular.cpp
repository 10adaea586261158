// Recursive halving, which leaves nearly all the work to the product: Elmroth, Gustavson, Jonsson and Kågström,
// "Recursive blocked algorithms and hybrid data structures for dense matrix library software" (2004).
#include "core/dense/triangular.h"

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product_tile.h"
#include "core/runtime/in_order.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

constexpr Index kLeafSize = 32;

/// Substitution on up to Packets · kLanes right-hand sides at once, one in each lane.
template <Index Packets>
void substitute(ConstMatrixView t, Triangle triangle, Diagonal diagonal, MatrixView b) {
  constexpr Index kWidth = Packets * kLanes;
  double cells[kLeafSize * kWidth];
  const Index n = t.rows;
  if (b.cols < kWidth) std::fill_n(cells, n * kWidth, 0.0);
  const MatrixView x(cells, n, b.cols, kWidth, 1);
  copyTile(b, x);
  const bool lower = triangle == Triangle::Lower;
  for (Index step = 0; step < n; ++step) {
    const Index i = lower ? step : n - 1 - step;
    Packet row[Packets];
    for (Index p = 0; p < Packets; ++p) row[p] = load(cells + i * kWidth + p * kLanes);
    for (Index done = 0; done < step; ++done) {
      const Index k = lower ? done : n - 1 - done;
      const Packet weight = broadcast(-t(i, k));
      for (Index p = 0; p < Packets; ++p) row[p] = pmadd(weight, load(cells + k * kWidth + p * kLanes), row[p]);
    }
    for (Index p = 0; p < Packets; ++p) {
      store(cells + i * kWidth + p * kLanes, diagonal == Diagonal::Unit ? row[p] : row[p] / broadcast(t(i, i)));
    }
  }
  copyTile(x, b);
}

void solveLeaf(ConstMatrixView t, Triangle triangle, Diagonal diagonal, MatrixView b) {
  constexpr Index kPackets = 6;
  for (Index j = 0; j < b.cols; j += kPackets * kLanes) {
    const MatrixView columns = b.middleCols(j, std::min(kPackets * kLanes, b.cols - j));
    (columns.cols > kLanes ? substitute<kPackets> : substitute<1>)(t, triangle, diagonal, columns);
  }
}

/// For one column, packing t would cost more than the arithmetic, so it is read where it lies, a strip at a time.
void solveVector(ConstMatrixView t, Triangle triangle, Diagonal diagonal, VectorView x, const Context& context) {
  constexpr Index kStrip = 8;
  const bool lower = triangle == Triangle::Lower;
  for (Index done = 0; done < x.size; done += kStrip) {
    context.checkpoint();
    const Index size = std::min(kStrip, x.size - done);
    const Index first = lower ? done : x.size - done - size;
    const VectorView strip = x.segment(first, size);
    if (!t.hasContiguousColumns()) {
      const Index solved = lower ? 0 : first + size;
      double sums[kStrip];
      dotColumns(t.block(first, solved, size, done).transposed(), x.segment(solved, done), {sums, size});
      for (Index i = 0; i < size; ++i) strip[i] -= sums[i];
    }
    for (Index step = 0; step < size; ++step) {
      const Index k = first + (lower ? step : size - 1 - step);
      if (diagonal == Diagonal::Stored) x[k] /= t(k, k);
      for (Index i = lower ? k + 1 : first; i < (lower ? first + size : k); ++i) x[i] -= t(i, k) * x[k];
    }
    const Index left = x.size - done - size;
    if (t.hasContiguousColumns() && left > 0) {
      const Index next = lower ? first + size : 0;
      addColumns(-1, t.block(next, first, left, size), strip, x.segment(next, left));
    }
  }
}

void solveByHalves(ConstMatrixView t, Triangle triangle, Diagonal diagonal, MatrixView b, const Context& context) {
  // A large triangle is parallelised inside its products. For a small one, the threads divide the columns of b.
  constexpr Index kMaxSizeByColumns = 16 * kTileGrain;
  constexpr Index kMinCols = 2 * kTileGrain;
  const Index n = t.rows;
  const Index minPieces = context.threads() > 1 ? 4 * context.threads() : 1;
  const Index width = std::min(roundUp(ceilDiv(b.cols, minPieces), kMinCols), 4 * kMinCols);
  if (n <= kMaxSizeByColumns && width < b.cols) {
    return context.sizedFor(productWork(n, n, b.cols)).parallelRanges(b.cols, width, [&](Index first, Index count) {
      solveByHalves(t, triangle, diagonal, b.middleCols(first, count), context.serial());
    });
  }
  if (n <= kLeafSize) return solveLeaf(t, triangle, diagonal, b);
  const Index half = splitPoint(n);
  const Index rest = n - half;
  const Index first = triangle == Triangle::Lower ? 0 : rest;
  const Index second = triangle == Triangle::Lower ? half : 0;
  solveByHalves(t.block(first, first, half, half), triangle, diagonal, b.middleRows(first, half),
                context.part(0, 0.25));
  updateByProduct(t.block(second, first, rest, half), b.middleRows(first, half), b.middleRows(second, rest),
                  Update::Subtract, context.part(0.25, 0.75));
  solveByHalves(t.block(second, second, rest, rest), triangle, diagonal, b.middleRows(second, rest),
                context.part(0.75, 1));
}

}  // namespace

Context forFactorisation(Index size, const Context& context) { return size < 384 ? context.sizedFor(0) : context; }

Index splitPoint(Index size) { return roundUp(size / 2, size > 4 * kTileGrain ? kTileGrain : 8); }

void solveTriangular(ConstMatrixView t, Triangle triangle, Diagonal diagonal, MatrixView b, const Context& context) {
  expectShape(t, b.rows, b.rows);
  if (b.empty()) return;
  if (b.cols == 1 && b.hasContiguousColumns() && (t.rowStride == 1 || t.colStride == 1)) {
    return solveVector(t, triangle, diagonal, b.col(0), context);
  }
  solveByHalves(t, triangle, diagonal, b, context);
}

void invertLower(ConstMatrixView l, Diagonal diagonal, ConstIndexView order, MatrixView inverse,
                 const Context& context) {
  constexpr Index kStrip = 4 * kTileGrain;
  const Index n = l.rows;
  expectShape(l, n, n);
  expectShape(inverse, n, n);
  expectSize(order, n);
  expectIndices(order, n);
  parallelInOrder(ceilDiv(n, kStrip), context.sizedFor(productWork(n, n, n) / 6), [&](Index index) {
    const Index first = index * kStrip;
    const Workspace strip(n - first, std::min(kStrip, n - first));
    setIdentity(strip);
    solveByHalves(l.corner(first, first), Triangle::Lower, diagonal, strip, context.serial());
    for (Index k = 0; k < strip.cols; ++k) {
      const MatrixView column = inverse.middleCols(order[first + k], 1);
      fill(column.topRows(first), 0);
      copyTile(strip.middleCols(k, 1), column.corner(first, 0));
    }
  });
}

}  // namespace eigenstat::core
