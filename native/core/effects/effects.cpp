#include "core/effects/effects.h"

#include <limits>
#include <numeric>

namespace eigenstat::core::effects {
namespace {

constexpr Index kRowsPerTask = 1 << 16;
constexpr Index kMaxIndices = std::numeric_limits<std::int32_t>::max();

}  // namespace

Index Factors::validate(const Context& context) const {
  expect(count() > 0 && codes.size % count() == 0, "as many codes for each of one factor or more");
  const Index rows = codes.size / count();
  for (const Index size : levels) expect(size >= 0 && size <= rows, "no more levels than rows");
  expect(rows <= kMaxIndices && firstLevel(count()) <= kMaxIndices, "fewer than 2³¹ rows and levels");
  context.quiet().parallelRanges(rows, kRowsPerTask, [&](Index first, Index size) {
    for (Index k = 0; k < count(); ++k) {
      const ConstIndexView some = codesOf(k).segment(first, size);
      // As unsigned, a negative code is huge, so one maximum checks both bounds. With no early exit the loop
      // vectorises.
      std::uint32_t highest = 0;
      for (const std::int32_t code : some) highest = std::max(highest, static_cast<std::uint32_t>(code));
      if (highest >= static_cast<std::uint32_t>(levels[k])) expectIndices(some, levels[k]);
    }
  });
  return rows;
}

Index Factors::firstLevel(Index k) const { return std::accumulate(levels.begin(), levels.begin() + k, Index{0}); }

Index Factors::largest() const { return std::max_element(levels.begin(), levels.end()) - levels.begin(); }

GroupedRows::GroupedRows(Factors factors, ConstIndexView groupStarts, Weights rowWeights, const Context& context)
    : rows(factors.validate(context)),
      starts(groupStarts),
      weights(rowWeights ? rowWeights->data : nullptr),
      firstGroupOfAll(factors.firstLevel(factors.largest())) {
  const Index largest = factors.largest();
  if (rowWeights) expectSize(*rowWeights, rows);
  expectSize(starts, Index{factors.levels[largest]} + 1);
  expect(starts[0] == 0 && starts[groups()] == rows &&
             std::adjacent_find(starts.begin(), starts.end(), std::greater_equal<>()) == starts.end(),
         "groups that each have a row, and together have all");
  for (Index k = 0; k < factors.count(); ++k) {
    if (k == largest) continue;
    others.push_back({factors.codesOf(k).data, otherLevels, factors.levels[k], factors.firstLevel(k)});
    otherLevels += factors.levels[k];
  }
}

void addEffects(Factors factors, ConstVectorView values, VectorView sums, const Context& context) {
  expectSize(sums, factors.validate(context));
  expectSize(values, factors.firstLevel(factors.count()));
  context.parallelRanges(sums.size, 1 << 13, [&](Index first, Index size) {
    for (Index k = 0; k < factors.count(); ++k) {
      const ConstIndexView codes = factors.codesOf(k);
      const ConstVectorView own = values.from(factors.firstLevel(k));
      for (Index i = first; i < first + size; ++i) sums[i] += own[codes[i]];
    }
  });
}

}  // namespace eigenstat::core::effects
