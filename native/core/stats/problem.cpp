#include "core/stats/problem.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

constexpr Index kBlockRows = 4096;
/// Sum in short blocks, since the rounding errors of many equal terms accumulate.
constexpr Index kSumRows = 256;

void Problem::validateShapes() const {
  expect(x.rows > 0, "at least one row");
  expectSize(y, x.rows);
  if (weights) expectSize(*weights, x.rows);
}

Index Problem::validate() const {
  validateShapes();
  if (!weights) return x.rows;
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

RowSource Problem::weightedRows() const {
  return {x.rows, x.cols + 1,
          [this](Index first, MatrixView tile) {
            x.read(first, tile.leftCols(x.cols));
            copyTile(asColumn(y.segment(first, tile.rows)), tile.corner(0, x.cols));
            if (!weights) return;
            Vector roots(&(*weights)[first], &(*weights)[first] + tile.rows);
            multiplyByRoots(roots, tile);
          },
          x.numbers};
}

Workspace Problem::triangle(const Context& context) const {
  Workspace r = tallTriangle(weightedRows(), context);
  if (std::isnan(maxAbs(r, context))) reportNotFinite();
  return r;
}

void Problem::reportNotFinite() const {
  core::reportNotFinite(x.numbers, "$a");
  core::reportNotFinite(y, "y");
  reportOverflow();
}

void multiplyByRoots(VectorView weights, MatrixView tile) {
  const Index whole = simd::wholePackets(weights.size);
  for (Index i = 0; i < whole; i += simd::kLanes) simd::store(&weights[i], simd::psqrt(simd::load(&weights[i])));
  for (Index i = whole; i < weights.size; ++i) weights[i] = std::sqrt(weights[i]);
  for (Index j = 0; j < tile.cols; ++j) multiplyEach(weights, tile.col(j));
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
        double parts[kBlockRows / kSumRows];
        for (Index i = 0; i < count; i += kSumRows)
          parts[i / kSumRows] = norm({terms + i, std::min(kSumRows, count - i)});
        lengths[first / kBlockRows] = norm({parts, ceilDiv(count, kSumRows)});
      });
  return norm(lengths);
}

}  // namespace eigenstat::core
