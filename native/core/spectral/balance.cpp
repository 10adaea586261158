// Parlett and Reinsch, "Balancing a matrix for calculation of eigenvalues and eigenvectors" (1969), on the norms that
// James, Langou and Lowery advise in "On matrix balancing and eigenvector computation" (2014).
#include "core/spectral/balance.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// Repeatedly removes from `open` an index whose column is zero off the diagonal, among the rows still open. Returns
/// them in the order removed, in which those columns are upper triangular.
Indices isolateColumns(ConstMatrixView a, Indices& open) {
  std::vector<Index> nonzeros(a.cols);
  for (const Index j : open) {
    for (const Index i : open) nonzeros[j] += i != j && a(i, j) != 0;
  }
  Indices taken;
  for (;;) {
    const auto found = std::find_if(open.begin(), open.end(), [&](Index j) { return nonzeros[j] == 0; });
    if (found == open.end()) return taken;
    taken.push_back(*found);
    open.erase(found);
    for (const Index j : open) nonzeros[j] -= a(taken.back(), j) != 0;
  }
}

/// Scales column j and, inversely, row j by a power of two, if that evens their lengths within the block
/// [first, first + row.size). `row` is scratch space.
bool evenOut(MatrixView a, Index j, Index first, VectorView row, double& scale) {
  constexpr double kMaxScale = 0x1p400;
  copyTile(a.block(j, first, 1, row.size).transposed(), asColumn(row));
  const double down = norm(a.col(j).segment(first, row.size));
  const double across = norm(row);
  if (down == 0 || across == 0 || std::isinf(down) || std::isinf(across)) return false;
  const double ideal = std::ldexp(1.0, (std::ilogb(across) - std::ilogb(down)) / 2);
  const double factor = std::clamp(ideal * scale, 1 / kMaxScale, kMaxScale) / scale;
  if (down * factor + across / factor >= 0.95 * (down + across)) return false;
  scale *= factor;
  for (Index k = 0; k < a.rows; ++k) {
    if (k == j) continue;
    a(k, j) *= factor;
    a(j, k) /= factor;
  }
  return true;
}

}  // namespace

Balance::Balance(MatrixView a, const Context& context) : scales(a.rows, 1.0) {
  Indices coupled = identityOrder(a.rows);
  order = isolateColumns(a, coupled);
  const Indices trailing = isolateColumns(a.transposed(), coupled);
  coupledFirst = static_cast<Index>(order.size());
  coupledSize = static_cast<Index>(coupled.size());
  order.insert(order.end(), coupled.begin(), coupled.end());
  order.insert(order.end(), trailing.rbegin(), trailing.rend());
  const Workspace reordered(a.rows, a.cols);
  gatherColumns(a, order, reordered, context);
  gatherRows(reordered, order, a, context);

  Vector row(coupled.size());
  for (bool changed = true; changed;) {
    context.checkpoint();
    changed = false;
    for (Index j = coupledFirst; j < coupledFirst + coupledSize; ++j)
      changed |= evenOut(a, j, coupledFirst, row, scales[j]);
  }
}

}  // namespace eigenstat::core
