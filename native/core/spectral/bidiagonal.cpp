// Dongarra, Hammarling and Sorensen, "Block reduction of matrices to condensed forms for eigenvalue computations"
// (1989): a panel's column reflectors V and row reflectors U change the rest by −V Yᵀ − X Uᵀ, all at once. Each step's
// two products share one pass, after Howell, Demmel, Fulton, Hammarling and Marmol, "Cache efficient bidiagonalization
// using BLAS 2.5 operators" (2008).
#include "core/spectral/bidiagonal.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {

/// Below this row norm, the precomputed product with the row may have underflowed, and is computed again.
constexpr double kMinRowLength = 1e-100;

Bidiagonal::Bidiagonal(MatrixView a, const Context& context)
    : diagonal(a.cols),
      offDiagonal(a.cols - 1),
      a_(a),
      rowVectors_(a.cols, a.cols),
      columnTaus_(a.cols),
      rowTaus_(a.cols - 1),
      dots_(a.cols) {
  const Index n = a.cols;
  // X V and U Y, side by side, so that one product makes the whole update.
  const Index width = std::min(kPanelWidth, n);
  const Workspace left(a.rows, 2 * width);
  const Workspace right(n, 2 * width);
  const MatrixView x = left.leftCols(width);
  const MatrixView y = right.corner(0, width);
  for (Index first = 0; first < n; first += kPanelWidth) {
    const Index end = std::min(first + kPanelWidth, n);
    for (Index j = first; j < end; ++j) reduceColumnAndRow(first, j, x, y, context.cubicPart(j, j + 1, n));
    if (end == n) break;
    copyTile(a.corner(end, first).leftCols(width), left.corner(end, width));
    copyTile(rowVectors_.corner(end, first).leftCols(width), right.corner(end, 0).leftCols(width));
    updateByProduct(left.corner(end, 0), right.corner(end, 0).transposed(), a.corner(end, end), Update::Subtract,
                    context.quiet());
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

  // Row j is u − tau · across, where `across` does not yet include the product of v with the stored matrix.
  const double tau = columnTaus_[j];
  const VectorView across = y.col(done).from(j + 1);
  const VectorView u = rowVectors_.col(j).from(j + 1);
  fill(asColumn(across), 0);
  byColumns(done).transposed().correctProduct(v, across);
  byRows.transposed().correctProduct(v, across);
  copyTile(a_.corner(j, j + 1).topRows(1).transposed(), asColumn(u));
  byColumns(done).transposed().applyToColumn(j, u);
  byRows.transposed().applyToColumn(j, u);
  addScaled(-tau, across, u);

  // Apart from its first element, the row's reflector is a multiple of the row, so its product can be computed early.
  const ConstMatrixView rest = a_.corner(j, j + 1);
  const VectorView dots = VectorView(dots_).from(j + 1);
  const VectorView ahead = x.col(done).from(j);
  dots[0] = dot(rest.col(0), v);
  dotAndAddColumns(rest.corner(0, 1), v, u.from(1), tau, dots.from(1), ahead, context);
  for (Index k = 0; k < u.size; ++k) {
    u[k] -= tau * dots[k];
    across[k] = tau * (across[k] + dots[k]);
  }
  const double head = u[0];
  rowTaus_[j] = makeReflector(u[0], u.from(1));
  offDiagonal[j] = std::exchange(u[0], 1.0);

  const VectorView down = ahead.from(1);
  if (std::abs(head - offDiagonal[j]) > kMinRowLength) {
    multiplyBy(1 / (head - offDiagonal[j]), down);
    addScaled(1, rest.col(0).from(1), down);
  } else {
    fill(asColumn(down), 0);
    addColumns(1, rest.corner(1, 0), u, down, context);
  }
  byColumns(done + 1).correctProduct(u, down);
  byRows.correctProduct(u, down);
  multiplyBy(rowTaus_[j], down);
}

void Bidiagonal::applyQ(MatrixView c, const Context& context) const { Reflectors{a_, columnTaus_}.apply(c, context); }

void Bidiagonal::applyP(MatrixView c, const Context& context) const {
  Reflectors{rowVectors_.corner(1, 0), rowTaus_}.apply(c.corner(1, 0), context);
}

}  // namespace eigenstat::core
