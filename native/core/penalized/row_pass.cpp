#include "core/penalized/row_pass.h"

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/penalized/column_products.h"

namespace eigenstat::core::penalized {
namespace {

/// A tile is read twice, and should still be in the cache the second time.
Index tileRows(const Columns& x) { return std::clamp<Index>(roundUp((1 << 18) / (x.denseCount() + 1), 64), 512, 2048); }

}  // namespace

Evaluation evaluateRows(const Sample& sample, Vector point, VectorView v, const Context& context) {
  const Columns& x = sample.x;
  Support dense(ConstVectorView(point).segment(x.sparseCount, x.denseCount()));
  for (std::int32_t& j : dense.list) j += static_cast<std::int32_t>(x.sparseCount);
  const Index height = tileRows(x);
  const Index step = roundUp(ceilDiv(x.rows, 32), height);
  const Index slices = ceilDiv(x.rows, step);
  std::vector<Evaluation> parts(slices);
  const Context sized = context.quiet().sizedFor(productWork(x.rows, x.denseCount() + 8, 4));
  sized.parallelRanges(x.rows, step, [&](Index start, Index total) {
    Evaluation part{{}, {}, Vector(x.cols + 1), Vector(x.cols + 1)};
    const Workspace buffers(height, 2);
    const double* const beta = point.data();
    double* const slopes = part.slopes.data();
    double* const curvatures = part.curvatures.data();
    for (Index first = start; first < start + total; first += height) {
      const Index count = std::min(height, start + total - first);
      const VectorView eta = buffers.col(0).head(count);
      const VectorView r = buffers.col(1).head(count);
      sample.response.startPredictor(point.back(), first, eta);
      addDenseColumns(x, dense.list, dense.values, first, eta);
      for (Index i = 0; x.sparseCount > 0 && i < count; ++i) {
        double sum = 0;
        sparse::forEntries(x.byRow, first + i, [&](Index j, double value) { sum += beta[j] * value; });
        eta[i] += sum;
      }
      part.sums += sample.response.linearise(sample.w, first, eta, r, v.segment(first, count));
      addDenseSums(x, first, r, v.segment(first, count), part.slopes, part.curvatures);
      for (Index i = 0; x.sparseCount > 0 && i < count; ++i) {
        sparse::forEntries(x.byRow, first + i, [&, residual = r[i], weight = v[first + i]](Index j, double value) {
          slopes[j] += residual * value;
          curvatures[j] += weight * value * value;
        });
      }
    }
    parts[start / step] = std::move(part);
  });
  Evaluation whole = std::move(parts[0]);
  for (Index slice = 1; slice < slices; ++slice) {
    whole.sums += parts[slice].sums;
    addScaled(1, parts[slice].slopes, whole.slopes);
    addScaled(1, parts[slice].curvatures, whole.curvatures);
  }
  whole.slopes.back() = whole.sums.residual;
  whole.curvatures.back() = whole.sums.curvature;
  whole.point = std::move(point);
  return whole;
}

}  // namespace eigenstat::core::penalized
