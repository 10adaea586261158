#include "core/mixed/fixed_columns.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/vectors.h"
#include "core/design/product.h"
#include "core/design/split.h"
#include "core/mixed/border.h"

namespace eigenstat::core::mixed {

FixedColumns::FixedColumns(const Design& design, ConstMatrixView basis, const RandomEffects& effects,
                           const Context& context)
    : cols(basis.cols) {
  constexpr Index kTileRows = 256;
  const SplitDesign split(design, true);
  // The basis only scales a sparse column, or leaves it out where it is aliased.
  Indices places(split.sparseColumns.size(), -1);
  Index denseCols = cols;
  for (std::int32_t j = 0; j < cols; ++j) {
    for (std::size_t k = 0; k < places.size(); ++k) {
      if (basis(split.sparseColumns[k], j) == 0) continue;
      places[k] = j;
      denseCols = std::min<Index>(denseCols, j);
    }
  }

  dense_ = Workspace(design.rows, denseCols);
  Vector column(design.rows);
  for (Index j = 0; j < denseCols; ++j) {
    multiplyDesign(design, basis.col(j), column, context);
    gatherRows(asColumn(ConstVectorView(column)), effects.order, dense_.middleCols(j, 1), context);
  }
  if (denseCols == cols) return;

  Indices sortedRows(design.rows);
  for (std::int32_t i = 0; i < design.rows; ++i) sortedRows[effects.order[i]] = i;
  for (Index first = 0; first < design.rows; first += kTileRows) {
    context.checkpoint();
    const SparseTile tile(split, first, std::min(kTileRows, design.rows - first));
    for (Index i = 0; i < tile.rows; ++i) {
      tile.forEachCell(i, [&](Index k, double value) {
        if (places[k] < 0) return;
        cells_.push_back({sortedRows[first + i], places[k], value * basis(split.sparseColumns[k], places[k])});
      });
    }
  }
}

void FixedColumns::addProduct(ConstVectorView beta, VectorView sums, const Context& context) const {
  addColumns(1, dense_, beta.head(dense_.cols), sums, context);
  for (const Cell& cell : cells_) sums[cell.row] += cell.value * beta[cell.col];
}

void FixedColumns::multiplyTransposed(ConstVectorView values, VectorView dots, const Context& context) const {
  std::fill_n(dots.data, cols, 0.0);
  dotColumns(dense_, values, dots.head(dense_.cols), context);
  for (const Cell& cell : cells_) dots[cell.col] += cell.value * values[cell.row];
}

Vector FixedColumns::largest() const {
  Vector sizes(cols);
  for (Index j = 0; j < dense_.cols; ++j) sizes[j] = maxAbs(dense_.col(j));
  for (const Cell& cell : cells_) sizes[cell.col] = std::max(sizes[cell.col], std::abs(cell.value));
  return sizes;
}

Workspace FixedColumns::complement(const System& system, const Context& context) const {
  if (dense_.cols == cols) {
    Border border(system, copyOf(dense_.transposed(), context), context);
    border.reduce(context);
    return copyOf(border.complement, context);
  }
  // A border would be dense, so each column is regressed on the random effects in its turn.
  const RandomEffects& effects = system.effects;
  Workspace result(cols, cols);
  const Context inner = context.serial();
  context.quiet().sizedFor(productWork(effects.rows, cols, 8)).parallelFor(cols, [&](Index j) {
    inner.checkpoint();
    Vector residuals(effects.rows), explained(effects.size);
    if (j < dense_.cols) std::copy_n(dense_.at(0, j), effects.rows, residuals.begin());
    for (const Cell& cell : cells_) {
      if (cell.col == j) residuals[cell.row] += cell.value;
    }
    Vector weighted = residuals;
    multiplyEach(system.weights, weighted);
    effects.multiplyTransposed(weighted, explained, inner);
    effects.scale(system.lambdas, true, explained);
    system.solve(VectorView(explained), inner);
    effects.scale(system.lambdas, false, explained);
    multiplyBy(-1, explained);
    effects.addProduct(explained, residuals, inner);
    multiplyEach(system.weights, residuals);
    multiplyTransposed(residuals, result.col(j), inner);
  });
  mirrorLower(result, context.quiet());
  return result;
}

}  // namespace eigenstat::core::mixed
