#include "core/penalized/moments.h"

#include <cmath>

#include "core/runtime/simd.h"

namespace eigenstat::core::penalized {

using namespace simd;

namespace {

void add(Moments& moments, double z, double weight) {
  moments.sum += weight * z;
  moments.square += weight * z * z;
}

}  // namespace

Moments momentsOf(const Columns& x, Index j, double centre, ConstVectorView v) {
  Moments moments;
  if (x.isSparse(j)) {
    sparse::forEntries(x.byColumn, j, [&](Index i, double value) { add(moments, value, v[i]); });
    return moments;
  }
  const double* const cells = x.cells[j];
  const double unit = x.units[j];
  Packet sum = broadcast(0);
  Packet square = broadcast(0);
  const Index whole = wholePackets(x.rows);
  for (Index i = 0; i < whole; i += kLanes) {
    const Packet z = (load(cells + i) - broadcast(centre)) * broadcast(unit);
    const Packet weighted = z * load(&v[i]);
    sum += weighted;
    square += weighted * z;
  }
  moments = {sumOf(sum), sumOf(square)};
  for (Index i = whole; i < x.rows; ++i) add(moments, (cells[i] - centre) * unit, v[i]);
  return moments;
}

std::vector<Moments> allMoments(const Columns& x, ConstVectorView v, const Context& context) {
  std::vector<Moments> moments(x.cols);
  const Index start = x.byColumn.starts.empty() ? x.sparseCount : 0;
  for (Index i = 0; start > 0 && i < x.rows; ++i) {
    sparse::forEntries(x.byRow, i, [&](Index j, double value) { add(moments[j], value, v[i]); });
  }
  const Context sized = context.quiet().sizedFor(productWork(x.rows, x.cols - start, 4));
  sized.parallelRanges(x.cols - start, x.cols / 64 + 1, [&](Index first, Index count) {
    for (Index j = start + first; j < start + first + count; ++j) moments[j] = momentsOf(x, j, x.medians[j], v);
  });
  for (const Moments& column : moments) {
    if (!std::isfinite(column.square)) x.reportNotFinite();
  }
  return moments;
}

Vector variancesOf(const std::vector<Moments>& moments) {
  Vector variances;
  for (const Moments& column : moments) variances.push_back(column.variance());
  return variances;
}

}  // namespace eigenstat::core::penalized
