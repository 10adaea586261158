#include "core/effects/arrange.h"

#include <cstring>

#include "core/runtime/workspace.h"

namespace eigenstat::core::effects {
namespace {

constexpr Index kRowsPerTask = 1 << 15;

void prepareToWrite(IndexView indices) {
  prepareToFill(indices.data, indices.size * static_cast<Index>(sizeof(std::int32_t)));
}

/// Writes the levels that stay, and gives each factor's new code for each old one.
std::vector<Indices> renumber(const Removal& removal, const Arranged& arranged) {
  std::vector<Indices> newCodes;
  Index kept = 0;
  for (const Indices& counts : removal.counts) {
    const Index first = kept;
    Indices& codes = newCodes.emplace_back(counts.size());
    for (std::size_t level = 0; level < counts.size(); ++level) {
      codes[level] = static_cast<std::int32_t>(kept - first);
      if (counts[level] > 0) arranged.keptLevels[kept++] = static_cast<std::int32_t>(level);
    }
    arranged.levels[static_cast<Index>(newCodes.size()) - 1] = static_cast<std::int32_t>(kept - first);
  }
  return newCodes;
}

}  // namespace

ArrangementFacts arrangeEffects(Factors factors, RemovalRules rules, Arranged arranged, const Context& context) {
  const Index given = factors.validate(context);
  expectSize(arranged.order, given);
  expectSize(arranged.codes, factors.codes.size);
  expectSize(arranged.levels, factors.count());
  expectSize(arranged.keptLevels, factors.firstLevel(factors.count()));
  expectSize(arranged.starts, Index{factors.levels[factors.largest()]} + 1);
  // The outputs could be the inputs' own memory, which would change codes that have been checked.
  for (const IndexView output :
       {arranged.order, arranged.codes, arranged.levels, arranged.keptLevels, arranged.starts}) {
    for (const ConstIndexView input : {factors.codes, factors.levels}) {
      expect(output.size == 0 || input.size == 0 || output.end() <= input.begin() || input.end() <= output.begin(),
             "outputs apart from the inputs");
    }
  }

  const Removal removal = removeRows(factors, given, rules, context);
  const std::vector<Indices> newCodes = renumber(removal, arranged);
  Indices levels;
  for (const Indices& counts : removal.counts)
    levels.push_back(static_cast<std::int32_t>(counts.size() - std::count(counts.begin(), counts.end(), 0)));
  const Index largest = Factors{{}, levels}.largest();
  const ConstIndexView groupOf = factors.codesOf(largest);

  // Where each old level's next row goes.
  Indices next;
  std::int32_t rows = 0;
  Index groups = 0;
  for (const std::int32_t count : removal.counts[largest]) {
    next.push_back(rows);
    if (count > 0) arranged.starts[groups++] = rows;
    rows += count;
  }
  arranged.starts[groups] = rows;

  const bool hasNewOrder = rows < given || !std::is_sorted(groupOf.begin(), groupOf.end());
  const bool hasNewCodes = hasNewOrder || !std::equal(levels.begin(), levels.end(), factors.levels.begin());
  if (hasNewOrder) prepareToWrite(arranged.order.head(rows));
  if (hasNewCodes) prepareToWrite(arranged.codes.head(rows * factors.count()));
  for (Index i = 0; hasNewOrder && i < given; ++i) {
    if (rows == given || !removal.isRemoved[i]) arranged.order[next[groupOf[i]]++] = static_cast<std::int32_t>(i);
  }
  context.parallelRanges(hasNewCodes ? rows : 0, kRowsPerTask, [&](Index first, Index count) {
    if (hasNewOrder) expectIndices(arranged.order.segment(first, count), given);
    for (Index k = 0; k < factors.count(); ++k) {
      const ConstIndexView codes = factors.codesOf(k);
      for (Index i = first; i < first + count; ++i)
        arranged.codes[k * rows + i] = newCodes[k][codes[hasNewOrder ? arranged.order[i] : i]];
    }
  });
  return {rows, hasNewOrder, hasNewCodes, removal.weightless, removal.singletons, removal.perfect};
}

void gatherCodes(ConstIndexView from, std::optional<ConstIndexView> order, IndexView to, const Context& context) {
  expectSize(to, order ? order->size : from.size);
  prepareToWrite(to);
  context.parallelRanges(to.size, kRowsPerTask, [&](Index first, Index count) {
    if (!order) std::memmove(&to[first], &from[first], count * sizeof(std::int32_t));
    for (Index i = first; order && i < first + count; ++i) {
      const Index row = (*order)[i];
      expect(row >= 0 && row < from.size, "an order of the rows");
      to[i] = from[row];
    }
  });
}

}  // namespace eigenstat::core::effects
