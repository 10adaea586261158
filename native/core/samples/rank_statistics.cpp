#include "core/samples/rank_statistics.h"

#include <cmath>
#include <limits>

#include "core/stats/sorting.h"

namespace eigenstat::core {
namespace {

template <class Visit>
TieCounts visitRuns(const std::vector<Tagged>& sorted, const Visit& visit) {
  TieCounts ties;
  forEachRun(sorted, [&](Index first, Index count) {
    const auto t = static_cast<double>(count);
    ties.pairs += t * (t - 1);
    ties.triples += t * (t - 1) * (t - 2);
    visit(first, count);
  });
  return ties;
}

/// Counts of the integers below a limit, as Fenwick's tree of partial sums.
class RunningCounts {
 public:
  explicit RunningCounts(Index limit) : sums_(limit + 1) {}

  void add(Index value) {
    for (Index k = value + 1; k < static_cast<Index>(sums_.size()); k += k & -k) ++sums_[k];
  }

  Index below(Index value) const {
    Index count = 0;
    for (Index k = value; k > 0; k &= k - 1) count += sums_[k];
    return count;
  }

 private:
  Indices sums_;
};

}  // namespace

Index sortValues(ConstVectorView values, VectorView out, const Context& context) {
  expectSize(out, values.size);
  const Vector sorted = sortedValues(values, context);
  return std::copy(sorted.begin(), sorted.end(), out.begin()) - out.begin();
}

TieCounts rankValues(ConstVectorView values, VectorView out, const Context& context) {
  expectSize(out, values.size);
  const std::vector<Tagged> sorted = sortedRows(values, context);
  std::fill(out.begin(), out.end(), std::numeric_limits<double>::quiet_NaN());
  return visitRuns(sorted, [&](Index first, Index count) {
    for (Index k = first; k < first + count; ++k) out[sorted[k].tag] = sharedRank(first, count);
  });
}

TieCounts sumRanks(ConstVectorView values, ConstIndexView groups, VectorView sizes, VectorView sums,
                   const Context& context) {
  expectSize(sums, sizes.size);
  const std::vector<Tagged> sorted = sortedWithTags(values, groups, context);
  std::fill(sizes.begin(), sizes.end(), 0);
  std::fill(sums.begin(), sums.end(), 0);
  return visitRuns(sorted, [&](Index first, Index count) {
    for (Index k = first; k < first + count; ++k) {
      const Index group = sorted[k].tag;
      expect(group >= 0 && group < sums.size, "a sum for each group");
      sizes[group] += 1;
      sums[group] += sharedRank(first, count);
    }
  });
}

PairCounts countConcordance(ConstVectorView x, ConstVectorView y, const Context& context) {
  expectSize(y, x.size);
  expect(x.size <= std::numeric_limits<std::int32_t>::max(), "fewer rows");
  Indices yLevels(y.size);
  std::int32_t levels = 0;
  std::vector<Tagged> sorted = sortedRows(y, context.part(0, 0.3));
  expect(static_cast<Index>(sorted.size()) == y.size, "no missing value");
  const TieCounts yTies = visitRuns(sorted, [&](Index first, Index count) {
    for (Index k = first; k < first + count; ++k) yLevels[sorted[k].tag] = levels;
    ++levels;
  });
  sorted = sortedWithTags(x, yLevels, context.part(0.3, 0.6));
  expect(static_cast<Index>(sorted.size()) == x.size, "no missing value");

  // Each row is compared at once with all the rows of smaller x.
  RunningCounts earlier(levels);
  Indices equal(levels);
  std::int64_t score = 0;
  const TieCounts xTies = visitRuns(sorted, [&](Index first, Index count) {
    if (first % 4096 == 0) context.checkpoint();
    const Span<const Tagged> run(sorted.data() + first, count);
    for (const Tagged& row : run) score += 2 * earlier.below(row.tag) + equal[row.tag] - first;
    for (const Tagged& row : run) {
      earlier.add(row.tag);
      ++equal[row.tag];
    }
  });
  return {static_cast<double>(score), xTies.pairs, xTies.triples, yTies.pairs, yTies.triples};
}

}  // namespace eigenstat::core
