#include "core/stats/design.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {

constexpr Index kBlockRows = 4096;

Index Design::validate() const {
  expect(x.rows > 0, "at least one row");
  expectSize(y, x.rows);
  if (!weights) return x.rows;
  expectSize(*weights, x.rows);
  if (std::isnan(maxAbs(*weights))) core::reportNotFinite(*weights, "weights");
  Index counted = 0;
  for (Index i = 0; i < x.rows; ++i) {
    const double weight = (*weights)[i];
    if (weight < 0) throw Error(kValue, "expected weights not to be negative; got ", weight, " at index ", i);
    counted += weight > 0;
  }
  if (counted == 0) throw Error(kValue, "expected some of the weights to be positive; got only zeros");
  return counted;
}

RowSource Design::weightedRows() const {
  return {x.rows, x.cols + 1,
          [*this](Index first, MatrixView tile) {
            copyTile(x.middleRows(first, tile.rows), tile.leftCols(x.cols));
            copyTile(asColumn(y.segment(first, tile.rows)), tile.corner(0, x.cols));
            if (!weights) return;
            Vector roots(tile.rows);
            for (Index i = 0; i < tile.rows; ++i) roots[i] = std::sqrt((*weights)[first + i]);
            for (Index j = 0; j < tile.cols; ++j) multiplyEach(roots, tile.col(j));
          },
          x};
}

Workspace Design::triangle(const Context& context) const {
  Workspace r = tallTriangle(weightedRows(), context);
  if (std::isnan(maxAbs(r, context))) reportNotFinite();
  return r;
}

void Design::reportNotFinite() const {
  core::reportNotFinite(x, "$a");
  core::reportNotFinite(y, "y");
  reportOverflow();
}

void multiplyTall(ConstMatrixView x, ConstVectorView b, VectorView product, const Context& context) {
  constexpr Index kGatheredRows = 128;
  context.sizedFor(passWork(x)).parallelRanges(x.rows, kBlockRows, [&](Index first, Index count) {
    fill(asColumn(product.segment(first, count)), 0);
    if (x.hasContiguousColumns()) return addColumns(1, x.middleRows(first, count), b, product.segment(first, count));
    const Workspace buffer(std::min(kGatheredRows, count), x.cols);
    for (Index i = first; i < first + count; i += kGatheredRows) {
      const MatrixView tile = buffer.topRows(std::min(kGatheredRows, first + count - i));
      copyTile(x.middleRows(i, tile.rows), tile);
      addColumns(1, tile, b, product.segment(i, tile.rows));
    }
  });
}

double weightedLength(ConstVectorView values, double centre, std::optional<ConstVectorView> weights,
                      const Context& context) {
  Vector lengths(ceilDiv(values.size, kBlockRows));
  context.quiet()
      .sizedFor(passWork(asColumn(values)))
      .parallelRanges(values.size, kBlockRows, [&](Index first, Index count) {
        double terms[kBlockRows];
        for (Index i = 0; i < count; ++i) terms[i] = values[first + i] - centre;
        for (Index i = 0; weights && i < count; ++i) terms[i] *= std::sqrt((*weights)[first + i]);
        lengths[first / kBlockRows] = norm({terms, count});
      });
  return norm(lengths);
}

}  // namespace eigenstat::core
