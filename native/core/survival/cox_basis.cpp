#include "core/survival/cox_basis.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/semidefinite_cholesky.h"
#include "core/dense/triangular.h"

namespace eigenstat::core {

void informationShares(ConstMatrixView information, ConstVectorView floors, VectorView shares, const Context& context) {
  expectShape(information, floors.size, floors.size);
  expectSize(shares, floors.size);
  const Workspace factor = copyOf(information, context.quiet());
  factorSemidefinite(factor, floors, context);
  for (Index j = 0; j < shares.size; ++j)
    shares[j] = factor(j, j) > 0 ? factor(j, j) * factor(j, j) / information(j, j) : 0;
}

void whitenCoxRows(ConstMatrixView information, ConstIndexView columns, ConstIndexView kept, double size,
                   MatrixView dense, MatrixView basis, const Context& context) {
  constexpr Index kTileRows = 512;
  expectShape(information, basis.rows, basis.rows);
  expectColumnMajor(basis, basis.rows, basis.rows);
  expectColumnMajor(dense, dense.rows, dense.cols);
  expectIndices(kept, std::min(dense.rows, columns.size));
  if (kept.size == 0) return;
  Indices chosen;
  for (const Index place : kept) chosen.push_back(columns[place]);
  expectIndices(chosen, basis.rows);

  const Workspace factor(kept.size, kept.size);
  for (Index j = 0; j < kept.size; ++j) {
    for (Index i = 0; i < kept.size; ++i) factor(i, j) = i < j ? 0 : information(chosen[i], chosen[j]) / size;
  }
  factorSemidefinite(factor, Vector(kept.size), context.part(0, 0.1));
  for (Index j = 0; j < kept.size; ++j) factor(j, j) = factor(j, j) > 0 ? factor(j, j) : 1;
  const Workspace inverse(kept.size, kept.size);
  setIdentity(inverse);
  solveTriangular(factor, Triangle::Lower, Diagonal::Stored, inverse, context.part(0.1, 0.2));

  const auto combine = [&](MatrixView a, ConstIndexView which, const Context& within) {
    const Workspace given(kept.size, a.cols), combined(kept.size, a.cols);
    gatherRows(a, which, given, within);
    multiply(inverse, given, combined, within);
    scatterRows(combined, which, a, within);
  };
  combine(basis.transposed(), chosen, context.quiet());
  context.part(0.2, 1).parallelRanges(dense.cols, kTileRows, [&](Index first, Index count) {
    combine(dense.middleCols(first, count), kept, context.serial());
  });
}

}  // namespace eigenstat::core
