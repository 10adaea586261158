#include "core/mixed/border.h"

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/mixed/blocks.h"

namespace eigenstat::core::mixed {
namespace {

void writeCrossProduct(ConstMatrixView columns, ConstVectorView weights, MatrixView product, const Context& context) {
  constexpr Index kTileRows = 256;
  constexpr Index kMaxCells = 1 << 22;
  const Index count = columns.rows;
  const Index pieces = std::clamp<Index>(std::min(columns.cols / (8 * kTileRows), kMaxCells / (count * count)), 1, 64);
  const Index step = ceilDiv(columns.cols, pieces);
  const Workspace sums(count * count, ceilDiv(columns.cols, step));
  fill(sums, 0);
  context.parallelRanges(columns.cols, step, [&](Index first, Index rows) {
    const Workspace weighted(count, std::min(kTileRows, rows));
    const Context inner = pieces == 1 ? context : context.serial();
    for (Index done = first; done < first + rows; done += kTileRows) {
      inner.checkpoint();
      const ConstMatrixView tile = columns.middleCols(done, std::min(kTileRows, first + rows - done));
      for (Index i = 0; i < tile.cols; ++i) {
        for (Index j = 0; j < count; ++j) weighted.data[i * count + j] = weights[done + i] * tile.at(0, i)[j];
      }
      updateByProduct(weighted.leftCols(tile.cols), tile.transposed(), {sums.at(0, first / step), count, count},
                      Update::Add, inner, Triangle::Lower);
    }
  });
  fill(product, 0);
  for (Index piece = 0; piece < sums.cols; ++piece) addMultiple(sums.rows, 1, sums.at(0, piece), product.data);
  mirrorLower(product, context);
}

}  // namespace

Border::Border(const System& system, ConstMatrixView columns, const Context& context)
    : crossProduct(columns.rows, columns.rows),
      complement(columns.rows, columns.rows),
      coefficients(columns.rows, system.size),
      system_(system),
      products_(columns.rows, system.size),
      scaled_(columns.rows, system.size) {
  expectColumnMajor(columns, columns.rows, system.effects.rows);
  if (columns.rows == 0) return;
  writeCrossProduct(columns, system.weights, crossProduct, context.quiet());
  system.multiplyTransposed(columns, products_, context);
}

void Border::reduce(const Context& context) {
  if (complement.empty()) return;
  const Index cells = products_.rows * products_.cols;
  std::copy_n(products_.data, cells, scaled_.data);
  system_.effects.scale(system_.lambdas, true, scaled_, context);
  std::copy_n(scaled_.data, cells, coefficients.data);
  system_.solve(coefficients, context);
  copyTile(crossProduct, complement);
  updateByProduct(scaled_, coefficients.transposed(), complement, Update::Subtract, context.quiet(), Triangle::Lower);
  mirrorLower(complement, context.quiet());
}

}  // namespace eigenstat::core::mixed
