// Dongarra, Hammarling and Sorensen, "Block reduction of matrices to condensed forms for eigenvalue computations"
// (1989): a panel's reflectors V change the rest by −V Wᵀ − W Vᵀ, all at once.
#include "core/spectral/tridiagonal.h"

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

Tridiagonal::Tridiagonal(MatrixView a, const Context& context)
    : diagonal(a.rows), offDiagonal(a.rows - 1), a_(a), taus_(a.rows - 1) {
  const Index n = a.rows;
  // V W V, side by side, so that one product makes the whole update.
  const Workspace panels(n, 3 * kPanelWidth);
  const MatrixView w = panels.middleCols(kPanelWidth, kPanelWidth);
  for (Index first = 0; first < n; first += kPanelWidth) {
    const Index end = std::min(first + kPanelWidth, n);
    for (Index j = first; j < end; ++j) reduceColumn(first, j, w, context.cubicPart(j, j + 1, n));
    if (end == n) break;
    const MatrixView v = a.block(end, first, n - end, kPanelWidth);
    const MatrixView below = panels.corner(end, 0);
    copyTile(v, below.leftCols(kPanelWidth));
    copyTile(v, below.corner(0, 2 * kPanelWidth));
    updateByProduct(below.leftCols(2 * kPanelWidth), below.corner(0, kPanelWidth).transposed(), a.corner(end, end),
                    Update::Subtract, context.quiet(), Triangle::Lower);
  }
}

void Tridiagonal::reduceColumn(Index first, Index j, MatrixView w, const Context& context) {
  context.checkpoint();
  const PendingUpdate pending{a_.middleCols(first, j - first), w.leftCols(j - first)};
  pending.applyToColumn(j, a_.col(j).from(j));
  pending.transposed().applyToColumn(j, a_.col(j).from(j));
  diagonal[j] = a_(j, j);
  if (j + 1 == a_.rows) return;

  const VectorView v = a_.col(j).from(j + 1);
  const double tau = taus_[j] = makeReflector(v[0], v.from(1));
  offDiagonal[j] = std::exchange(v[0], 1.0);
  const VectorView product = w.col(j - first).from(j + 1);
  symmetricTimes(a_.corner(j + 1, j + 1), v, product, context);
  pending.correctProduct(v, product);
  pending.transposed().correctProduct(v, product);
  multiplyBy(tau, product);
  addScaled(-tau / 2 * dot(product, v), v, product);
}

void Tridiagonal::applyQ(MatrixView c, const Context& context) const {
  Reflectors{a_.corner(1, 0), taus_}.apply(c.corner(1, 0), context);
}

}  // namespace eigenstat::core
