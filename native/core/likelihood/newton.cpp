#include "core/likelihood/newton.h"

#include <cmath>

#include "core/dense/cholesky.h"
#include "core/dense/copy.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// The first ridge to try, as a fraction of the largest diagonal element.
constexpr double kFirstRidge = 1e-15;
constexpr double kRidgeGrowth = 30;

}  // namespace

Workspace factorInformation(ConstMatrixView information, ConstIndexView free, const Context& context) {
  expectShape(information, information.rows, information.rows);
  expectIndices(free, information.rows);
  Workspace factor(free.size, free.size);
  double largest = std::numeric_limits<double>::min() / kFirstRidge;
  for (const Index j : free) largest = std::max(largest, information(j, j));
  for (double ridge = 0; std::isfinite(ridge); ridge = ridge == 0 ? kFirstRidge * largest : ridge * kRidgeGrowth) {
    for (Index j = 0; j < free.size; ++j) {
      for (Index i = j; i < free.size; ++i) factor(i, j) = information(free[i], free[j]);
      if (std::isnan(maxAbs(factor.col(j).from(j)))) throw Error(kNotFinite, "expected finite second derivatives");
      factor(j, j) += ridge;
    }
    if (free.size == 0 || !factorCholesky(factor, context)) return factor;
  }
  throw Error(kNotFinite, "expected second derivatives that do not overflow");
}

void solveInformation(ConstMatrixView information, ConstIndexView free, MatrixView b, const Context& context) {
  expectColumnMajor(b, information.rows, b.cols);
  const Workspace factor = factorInformation(information, free, context);
  const Workspace solution(free.size, b.cols);
  if (!solution.empty()) {
    gatherRows(b, free, solution, context.quiet());
    solveTriangular(factor, Triangle::Lower, Diagonal::Stored, solution, context.quiet());
    solveTriangular(factor.transposed(), Triangle::Upper, Diagonal::Stored, solution, context.quiet());
  }
  fill(b, 0);
  if (!solution.empty()) scatterRows(solution, free, b, context.quiet());
}

void rootOfInformation(ConstMatrixView information, ConstIndexView free, ConstMatrixView basis, MatrixView root,
                       VectorView lengths, const Context& context) {
  expectShape(basis, lengths.size, information.rows);
  expectColumnMajor(root, lengths.size, free.size);
  const Workspace factor = factorInformation(information, free, context.part(0, 0.3));
  const Workspace rows(free.size, root.rows);
  if (!rows.empty()) {
    gatherRows(basis.transposed(), free, rows, context.quiet());
    solveTriangular(factor, Triangle::Lower, Diagonal::Stored, rows, context.part(0.3, 1));
    copy(rows.transposed(), root, context.quiet());
  }
  for (Index j = 0; j < root.rows; ++j) lengths[j] = norm(rows.col(j));
}

}  // namespace eigenstat::core
