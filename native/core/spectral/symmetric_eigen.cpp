#include "core/spectral/symmetric_eigen.h"

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/spectral/tridiagonal.h"
#include "core/spectral/tridiagonal_eigen.h"

namespace eigenstat::core {

void symmetricEigenInPlace(MatrixView a, Order order, VectorView values, std::optional<MatrixView> vectors,
                           const Context& context) {
  const Index n = a.rows;
  expect(n > 0, "a matrix that is not empty");
  expectSize(values, n);
  if (vectors) expectColumnMajor(*vectors, n, n);
  const double factor = normalise(a, maxAbs(a, context), context);
  Tridiagonal form(a, context.part(0, vectors ? 0.5 : 0.9));
  std::optional<Workspace> unsorted;
  if (vectors) unsorted.emplace(n, n);
  tridiagonalEigen(form.diagonal, form.offDiagonal, unsorted, context.part(0.5, 0.75));

  Indices sorted = ascendingOrder(form.diagonal);
  if (order == Order::Descending) std::reverse(sorted.begin(), sorted.end());
  for (Index k = 0; k < n; ++k) values[k] = form.diagonal[sorted[k]] / factor;
  requireNoOverflow(asColumn(values), context);
  if (!vectors) return;
  gatherColumns(*unsorted, sorted, *vectors, context);
  form.applyQ(*vectors, context.part(0.75, 1));
}

void symmetricEigen(ConstMatrixView a, std::optional<Triangle> triangle, VectorView values,
                    std::optional<MatrixView> vectors, const Context& context) {
  const Workspace work(a.rows, a.rows);
  loadSymmetric(a, triangle, work, context);
  symmetricEigenInPlace(work, Order::Ascending, values, vectors, context);
}

}  // namespace eigenstat::core
