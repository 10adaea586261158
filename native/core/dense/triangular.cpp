// Recursive halving, which leaves nearly all the work to the product: Elmroth, Gustavson, Jonsson and Kågström,
// "Recursive blocked algorithms and hybrid data structures for dense matrix library software" (2004).
#include "core/dense/triangular.h"

#include "core/dense/copy.h"
#include "core/dense/product_tile.h"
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

void solveByHalves(ConstMatrixView t, Triangle triangle, Diagonal diagonal, MatrixView b, const Context& context) {
  const Index n = t.rows;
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

Index splitPoint(Index size) { return roundUp(size / 2, size > 4 * kTileGrain ? kTileGrain : 8); }

void solveTriangular(ConstMatrixView t, Triangle triangle, Diagonal diagonal, MatrixView b, const Context& context) {
  expectShape(t, b.rows, b.rows);
  if (b.empty()) return;
  constexpr Index kLeastCols = 2 * kTileGrain;
  if (b.cols < 2 * kLeastCols) return solveByHalves(t, triangle, diagonal, b, context);
  const Index pieces = roundUp(ceilDiv(b.cols, 12 * kTileGrain), 4);
  const Index width = roundUp(ceilDiv(b.cols, pieces), kLeastCols);
  context.sizedFor(productWork(b.rows, b.rows, b.cols)).parallelRanges(b.cols, width, [&](Index first, Index count) {
    solveByHalves(t, triangle, diagonal, b.middleCols(first, count), context.serial());
  });
}

}  // namespace eigenstat::core
