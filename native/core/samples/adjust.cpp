#include "core/samples/adjust.h"

#include <cmath>
#include <limits>

#include "core/stats/sorting.h"

namespace eigenstat::core {

void adjustPValues(ConstVectorView p, Adjustment method, VectorView out, const Context& context) {
  expectSize(out, p.size);
  if (method == Adjustment::Bonferroni) {
    const auto count = static_cast<double>(std::count_if(p.begin(), p.end(), [](double v) { return !std::isnan(v); }));
    std::transform(p.begin(), p.end(), out.begin(), [count](double value) { return std::min(count * value, 1.0); });
    return;
  }
  const std::vector<Tagged> sorted = sortedRows(p, context);
  const auto n = static_cast<Index>(sorted.size());
  std::fill(out.begin(), out.end(), std::numeric_limits<double>::quiet_NaN());
  if (method == Adjustment::Holm) {
    double most = 0;
    for (Index k = 0; k < n; ++k) {
      most = std::max(most, static_cast<double>(n - k) * sorted[k].value);
      out[sorted[k].tag] = std::min(most, 1.0);
    }
    return;
  }
  double harmonic = 0;
  for (Index k = method == Adjustment::BenjaminiYekutieli ? n : 1; k > 0; --k) harmonic += 1 / static_cast<double>(k);
  double least = 1;
  for (Index k = n - 1; k >= 0; --k) {
    const double factor = method == Adjustment::Hochberg
                              ? static_cast<double>(n - k)
                              : harmonic * static_cast<double>(n) / static_cast<double>(k + 1);
    least = std::min(least, factor * sorted[k].value);
    out[sorted[k].tag] = least;
  }
}

}  // namespace eigenstat::core
