#include "core/stats/design.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {

Index Design::validate() const {
  expect(!x.empty(), "a matrix that is not empty");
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
  return {x.rows, x.cols + 1, [*this](Index first, MatrixView tile) {
            copyTile(x.middleRows(first, tile.rows), tile.leftCols(x.cols));
            copyTile(asColumn(y.segment(first, tile.rows)), tile.corner(0, x.cols));
            if (!weights) return;
            Vector roots(tile.rows);
            for (Index i = 0; i < tile.rows; ++i) roots[i] = std::sqrt((*weights)[first + i]);
            for (Index j = 0; j < tile.cols; ++j) multiplyEach(roots, tile.col(j));
          }};
}

void Design::reportNotFinite() const {
  core::reportNotFinite(x, "$a");
  core::reportNotFinite(y, "y");
  reportOverflow();
}

}  // namespace eigenstat::core
