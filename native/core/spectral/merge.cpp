#include "core/spectral/merge.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

void recombineRows(MatrixView rows, const Indices& active, ConstMatrixView mix, const Context& context) {
  Indices positions;
  Indices columns;
  for (Index k = 0; k < mix.rows; ++k) {
    if (maxAbs(rows.col(active[k])) == 0) continue;
    positions.push_back(static_cast<std::int32_t>(k));
    columns.push_back(active[k]);
  }
  const Workspace left(rows.rows, static_cast<Index>(columns.size()));
  const Workspace right(left.cols, mix.cols);
  const Workspace product(rows.rows, mix.cols);
  gatherColumns(rows, columns, left, context);
  gatherRows(mix, positions, right, context);
  multiply(left, right, product, context);
  forEachColumn(product, context, [&](Index k) { copyTile(product.middleCols(k, 1), rows.middleCols(active[k], 1)); });
}

}  // namespace

Vector pick(ConstVectorView values, const Indices& indices) {
  Vector picked;
  picked.reserve(indices.size());
  for (const Index i : indices) picked.push_back(values[i]);
  return picked;
}

Indices deflate(VectorView poles, VectorView z, const Indices& candidates, double tolerance,
                std::initializer_list<MatrixView> bases) {
  Indices active;
  const Vector unsorted = pick(poles, candidates);
  for (const Index position : ascendingOrder(unsorted)) {
    const std::int32_t i = candidates[position];
    if (std::abs(z[i]) <= tolerance) continue;
    if (!active.empty()) {
      const Index before = active.back();
      const Rotation rotation(z[i], z[before]);
      const double gap = poles[i] - poles[before];
      if (std::abs(gap * rotation.c * rotation.s) <= tolerance) {
        for (const MatrixView& basis : bases) rotation.apply(basis.col(i), basis.col(before));
        poles[i] -= gap * rotation.s * rotation.s;
        poles[before] += gap * rotation.s * rotation.s;
        z[i] = rotation.length;
        active.pop_back();
      }
    }
    active.push_back(i);
  }
  return active;
}

void recombine(MatrixView basis, Index split, const Indices& active, MatrixView mix, const Context& context) {
  forEachColumn(mix, context, [&](Index j) { multiplyBy(1 / norm(mix.col(j)), mix.col(j)); });
  recombineRows(basis.topRows(split), active, mix, context.part(0, 0.5));
  recombineRows(basis.corner(split, 0), active, mix, context.part(0.5, 1));
}

}  // namespace eigenstat::core
