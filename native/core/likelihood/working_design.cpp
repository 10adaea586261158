#include "core/likelihood/working_design.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/tall_qr.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// The R of the weighted and scaled dense columns that are `kept`.
Workspace triangleOfKept(const SplitDesign& split, Index rows, std::optional<ConstVectorView> weights,
                         const Indices& kept, ConstVectorView scales, const Context& context) {
  const auto read = [&](Index first, MatrixView tile) {
    const Workspace all(tile.rows, static_cast<Index>(split.denseColumns.size()));
    split.readDense(first, all);
    Vector roots(tile.rows, 1.0);
    for (Index i = 0; weights && i < tile.rows; ++i) roots[i] = std::sqrt((*weights)[first + i]);
    for (Index j = 0; j < tile.cols; ++j) {
      const double scale = scales[split.denseColumns[kept[j]]];
      const ConstVectorView from = all.col(kept[j]);
      const VectorView to = tile.col(j);
      for (Index i = 0; i < tile.rows; ++i) to[i] = from[i] * scale * roots[i];
    }
  };
  return tallTriangle({rows, static_cast<Index>(kept.size()), read}, context);
}

}  // namespace

void findWorkingBasis(DesignArrays arrays, std::optional<ConstVectorView> weights, double totalWeight,
                      ConstVectorView scales, MatrixView basis, const Context& context) {
  const Design design(arrays);
  expectSize(scales, design.cols);
  expectColumnMajor(basis, design.cols, design.cols);
  if (weights) expectSize(*weights, design.rows);
  const SplitDesign split(design, true);
  const auto denseCols = static_cast<Index>(split.denseColumns.size());
  fill(basis, 0);
  for (Index j = denseCols; j < design.cols; ++j) {
    const Index column = split.sparseColumns[j - denseCols];
    if (!std::isnan(scales[column])) basis(column, j) = scales[column];
  }

  Indices kept;
  for (std::int32_t j = 0; j < denseCols; ++j) {
    if (!std::isnan(scales[split.denseColumns[j]])) kept.push_back(j);
  }
  const auto rank = static_cast<Index>(kept.size());
  if (rank == 0) return;
  expect(rank <= design.rows, "as many rows as independent columns");
  const Workspace triangle = triangleOfKept(split, design.rows, weights, kept, scales, context.part(0, 0.9));
  const Workspace inverse(rank, rank);
  setIdentity(inverse);
  solveTriangular(triangle, Triangle::Upper, Diagonal::Stored, inverse, context.part(0.9, 1));
  for (Index j = 0; j < rank; ++j) {
    const double length = std::copysign(std::sqrt(totalWeight), inverse(j, j));
    for (Index i = 0; i <= j; ++i) {
      const Index column = split.denseColumns[kept[i]];
      basis(column, kept[j]) = inverse(i, j) * length * scales[column];
    }
  }
  if (design.terms[0].parts.empty() && kept[0] == 0) basis(0, 0) = 1;
}

WorkingDesign::WorkingDesign(const DesignArrays& arrays, ConstMatrixView basis)
    : design(arrays),
      split(design, true),
      rows(design.rows),
      cols(design.cols),
      denseCols(static_cast<Index>(split.denseColumns.size())),
      sparseCols(cols - denseCols),
      denseBasis(denseCols, denseCols) {
  expectShape(basis, cols, cols);
  for (Index j = 0; j < denseCols; ++j) {
    for (Index i = 0; i < denseCols; ++i) denseBasis(i, j) = basis(split.denseColumns[i], j);
  }
  for (Index j = 0; j < sparseCols; ++j) sparseScales.push_back(basis(split.sparseColumns[j], denseCols + j));
}

WorkingTile::WorkingTile(const WorkingDesign& design)
    : design_(design),
      given_(std::min(kRows, design.rows), design.denseCols),
      working_(std::min(kRows, design.rows), design.denseCols) {}

void WorkingTile::moveTo(Index start, Index count, const Context& context) {
  first = start;
  rows = count;
  design_.split.readDense(first, given_.topRows(rows));
  core::multiply(given_.topRows(rows), design_.denseBasis, working_.topRows(rows), context);
  dense = working_.topRows(rows);
  if (design_.sparseCols == 0) return;
  sparse.emplace(design_.split, first, rows);
  for (std::size_t k = 0; k < sparse->cells.size(); ++k) {
    if (sparse->cells[k] >= 0) sparse->values[k] *= design_.sparseScales[sparse->cells[k]];
  }
}

void WorkingTile::multiply(ConstMatrixView b, MatrixView product, const Context& context) const {
  core::multiply(dense, b.topRows(dense.cols), product, context);
  for (Index i = 0; sparse && i < rows; ++i) {
    sparse->forEachCell(i, [&](Index position, double value) {
      for (Index k = 0; k < b.cols; ++k) product(i, k) += value * b(dense.cols + position, k);
    });
  }
}

void WorkingTile::addTransposed(ConstMatrixView values, MatrixView sums, const Context& context) const {
  updateByProduct(dense.transposed(), values, sums.topRows(dense.cols), Update::Add, context);
  for (Index i = 0; sparse && i < rows; ++i) {
    sparse->forEachCell(i, [&](Index position, double value) {
      for (Index k = 0; k < values.cols; ++k) sums(dense.cols + position, k) += value * values(i, k);
    });
  }
}

Workspace sumOverTiles(const WorkingDesign& design, Index count, const std::function<TileVisitor()>& newVisitor,
                       const Context& context) {
  constexpr Index kMaxTasks = 32;
  constexpr Index kMinTilesPerTask = 8;
  constexpr Index kMaxCells = 1 << 22;
  const Index tiles = ceilDiv(design.rows, WorkingTile::kRows);
  const Index wanted = std::clamp<Index>(std::min(tiles / kMinTilesPerTask, kMaxCells / count), 1, kMaxTasks);
  const Index step = std::max<Index>(ceilDiv(tiles, wanted), 1) * WorkingTile::kRows;
  Workspace sums(count, std::max<Index>(ceilDiv(design.rows, step), 1));
  fill(sums, 0);
  // With a single task, as when the sums are too large to duplicate, the products within a tile use the threads.
  const bool isAlone = sums.cols == 1;
  const Context inner = isAlone ? context.quiet() : context.serial();
  context.parallelRanges(design.rows, step, [&](Index first, Index rows) {
    WorkingTile tile(design);
    const TileVisitor visit = newVisitor();
    for (Index done = 0; done < rows; done += WorkingTile::kRows) {
      (isAlone ? context : inner).checkpoint(static_cast<double>(done) / static_cast<double>(rows));
      tile.moveTo(first + done, std::min(WorkingTile::kRows, rows - done), inner);
      visit(tile, sums.col(first / step), inner);
    }
  });
  for (Index task = 1; task < sums.cols; ++task) addScaled(1, sums.col(task), sums.col(0));
  return sums;
}

}  // namespace eigenstat::core
