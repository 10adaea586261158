#include "core/multivariate/pair_sums.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/multivariate/column_summary.h"

namespace eigenstat::core {
namespace {

PairSums::Side centreInPlace(VectorView cells, const Context& context) {
  const ColumnSummary summary = summariseColumns(asColumn(cells), context).front();
  if (!summary.isFinite()) return {1, kNaN, kNaN};
  for (double& cell : cells) cell = summary.deviation(cell);
  return {summary.factor, summary.moments.sum, dot(cells, cells)};
}

double centredProducts(const PairSums& sums) { return sums.products - sums.x.sum * sums.y.sum / sums.count; }

}  // namespace

PairSums PairSums::of(VectorView x, VectorView y, const Context& context) {
  const Side first = centreInPlace(x, context);
  const Side second = centreInPlace(y, context);
  return {static_cast<double>(x.size), first, second, dot(x, y)};
}

double PairSums::covariance() const {
  if (count < 2) return kNaN;
  const double scaled = centredProducts(*this) / (count - 1);
  // Undo both factors at once, since the result may be in range even if an intermediate value is not.
  return x.factor == 1 && y.factor == 1 ? scaled : std::ldexp(scaled, -std::ilogb(x.factor) - std::ilogb(y.factor));
}

double PairSums::correlation() const {
  const double first = spread(x);
  const double second = spread(y);
  if (count < 2 || !(first > 0 && second > 0)) return kNaN;
  // Take a single square root where possible, so that equal columns give exactly 1.
  const double both = first * second;
  const double norms = isSafeSumOfSquares(both) ? std::sqrt(both) : std::sqrt(first) * std::sqrt(second);
  return std::clamp(centredProducts(*this) / norms, -1.0, 1.0);
}

}  // namespace eigenstat::core
