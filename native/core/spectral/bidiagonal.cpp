// Dongarra, Hammarling and Sorensen, "Block reduction of matrices to condensed forms for eigenvalue computations"
// (1989): a panel's column reflectors V and row reflectors U change the rest by −V Yᵀ − X Uᵀ, all at once.
#include "core/spectral/bidiagonal.h"

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {

Bidiagonal::Bidiagonal(MatrixView a, const Context& context)
    : diagonal(a.cols),
      offDiagonal(a.cols - 1),
      a_(a),
      rowVectors_(a.cols, a.cols),
      columnTaus_(a.cols),
      rowTaus_(a.cols - 1) {
  const Index n = a.cols;
  const Workspace x(a.rows, std::min(kPanelWidth, n));
  const Workspace y(n, std::min(kPanelWidth, n));
  for (Index first = 0; first < n; first += kPanelWidth) {
    const Index end = std::min(first + kPanelWidth, n);
    for (Index j = first; j < end; ++j) reduceColumnAndRow(first, j, x, y, context.cubicPart(j, j + 1, n));
    if (end == n) break;
    const MatrixView v = a.corner(end, first).leftCols(kPanelWidth);
    const MatrixView u = rowVectors_.corner(end, first).leftCols(kPanelWidth);
    updateByProduct(v, y.corner(end, 0).transposed(), a.corner(end, end), Update::Subtract, context.quiet());
    updateByProduct(x.corner(end, 0), u.transposed(), a.corner(end, end), Update::Subtract, context.quiet());
  }
}

void Bidiagonal::reduceColumnAndRow(Index first, Index j, MatrixView x, MatrixView y, const Context& context) {
  context.checkpoint();
  const Index done = j - first;
  const auto byColumns = [&](Index count) { return PendingUpdate{a_.middleCols(first, count), y.leftCols(count)}; };
  const PendingUpdate byRows{x.leftCols(done), rowVectors_.middleCols(first, done)};

  const VectorView v = a_.col(j).from(j);
  byColumns(done).applyToColumn(j, v);
  byRows.applyToColumn(j, v);
  columnTaus_[j] = makeReflector(v[0], v.from(1));
  diagonal[j] = std::exchange(v[0], 1.0);
  if (j + 1 == a_.cols) return;

  const VectorView across = y.col(done).from(j + 1);
  dotColumns(a_.corner(j, j + 1), v, across, context);
  byColumns(done).transposed().correctProduct(v, across);
  byRows.transposed().correctProduct(v, across);
  multiplyBy(columnTaus_[j], across);

  const VectorView u = rowVectors_.col(j).from(j + 1);
  copyTile(a_.corner(j, j + 1).topRows(1).transposed(), asColumn(u));
  byColumns(done + 1).transposed().applyToColumn(j, u);
  byRows.transposed().applyToColumn(j, u);
  rowTaus_[j] = makeReflector(u[0], u.from(1));
  offDiagonal[j] = std::exchange(u[0], 1.0);

  const VectorView down = x.col(done).from(j + 1);
  fill(asColumn(down), 0);
  addColumns(1, a_.corner(j + 1, j + 1), u, down, context);
  byColumns(done + 1).correctProduct(u, down);
  byRows.correctProduct(u, down);
  multiplyBy(rowTaus_[j], down);
}

void Bidiagonal::applyQ(MatrixView c, const Context& context) const { Reflectors{a_, columnTaus_}.apply(c, context); }

void Bidiagonal::applyP(MatrixView c, const Context& context) const {
  Reflectors{rowVectors_.corner(1, 0), rowTaus_}.apply(c.corner(1, 0), context);
}

}  // namespace eigenstat::core
