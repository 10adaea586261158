#include "core/models/absorbed_measures.h"

#include "core/distributions/special.h"
#include "core/models/row_sums.h"

namespace eigenstat::core {

bool isNested(ConstIndexView inner, Index count, ConstIndexView outer, const Context& context) {
  constexpr Index kRowsPerCheckpoint = 1 << 16;
  expectSize(outer, inner.size);
  expect(count >= 0 && count <= inner.size, "no more levels than rows");
  Indices homes(count, -1);
  for (Index i = 0; i < inner.size; ++i) {
    if (i % kRowsPerCheckpoint == 0) context.checkpoint();
    const std::int32_t level = inner[i];
    expect(level >= 0 && level < count, "codes below the count of levels");
    if (homes[level] < 0) homes[level] = outer[i];
    if (homes[level] != outer[i]) return false;
  }
  return true;
}

double saturatedPoissonLikelihood(ConstVectorView y, std::optional<ConstVectorView> weights, const Context& context) {
  if (weights) expectSize(*weights, y.size);
  return sumOverRanges<1>(y.size, context, [&](Index first, Index count, auto& sums) {
    for (Index i = first; i < first + count; ++i)
      sums[0] += (weights ? (*weights)[i] : 1) * distributions::logPoissonDensity(y[i], y[i]);
  })[0];
}

}  // namespace eigenstat::core
