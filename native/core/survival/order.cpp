#include "core/survival/order.h"

#include <limits>

#include "core/runtime/workspace.h"
#include "core/survival/time_sequence.h"

namespace eigenstat::core {
namespace {

/// The stops have their rows as indices, and the starts their rows plus the number of rows.
TimeSequence sortedTimes(std::optional<ConstVectorView> start, ConstVectorView stop, const Context& context) {
  if (!start) return {stop, context};
  Vector both;
  both.reserve(2 * stop.size);
  both.insert(both.end(), stop.begin(), stop.end());
  both.insert(both.end(), start->begin(), start->end());
  return {both, context};
}

/// Fills `ends`, and returns each stratum's first position.
Indices placeStrata(std::optional<ConstIndexView> strata, Index rows, IndexView ends) {
  Indices firsts(ends.size);
  if (strata) {
    for (const Index stratum : *strata) ++firsts[stratum];
  } else {
    firsts[0] = static_cast<std::int32_t>(rows);
  }
  std::int32_t end = 0;
  for (Index s = 0; s < ends.size; ++s) {
    const std::int32_t size = std::exchange(firsts[s], end);
    end += size;
    ends[s] = end;
  }
  return firsts;
}

}  // namespace

Index sortByTime(std::optional<ConstVectorView> start, ConstVectorView stop, std::optional<ConstIndexView> strata,
                 IndexView order, IndexView ends, VectorView sortedStop, std::optional<VectorView> sortedStart,
                 std::optional<IndexView> byStart, const Context& context) {
  const Index rows = stop.size;
  expect(rows <= std::numeric_limits<std::int32_t>::max(), "fewer than 2³¹ rows");
  expect(ends.size > 0, "at least one stratum");
  expect(start.has_value() == sortedStart.has_value() && start.has_value() == byStart.has_value(),
         "outputs for the starts just where there are starts");
  expectSize(order, rows);
  expectSize(sortedStop, rows);
  if (start) {
    expectSize(*start, rows);
    expectSize(*sortedStart, rows);
    expectSize(*byStart, rows);
  }
  // A copy, since the positions below depend on codes that an output might overlap.
  const Indices codes = strata ? Indices(strata->begin(), strata->end()) : Indices();
  if (strata) {
    expectSize(*strata, rows);
    strata = ConstIndexView(codes);
    expectIndices(*strata, ends.size);
  }

  const TimeSequence sorted = sortedTimes(start, stop, context.part(0, 0.8));
  context.checkpoint(0.8);
  prepareToFill(order.data, rows * static_cast<Index>(sizeof(std::int32_t)));
  prepareToFill(sortedStop.data, rows * static_cast<Index>(sizeof(double)));

  const auto stratumOf = [&](Index row) { return strata ? codes[row] : 0; };
  const Indices firsts = placeStrata(strata, rows, ends);
  Indices next = firsts;
  Indices positions(start ? rows : 0);
  sorted.forEach([&](double time, Index row) {
    if (row >= rows) return;
    const std::int32_t position = next[stratumOf(row)]++;
    order[position] = static_cast<std::int32_t>(row);
    sortedStop[position] = time;
    if (start) positions[row] = position;
  });
  if (!start) return -1;

  context.checkpoint(0.9);
  next = firsts;
  Index emptyRow = -1;
  sorted.forEach([&](double time, Index index) {
    if (index < rows) return;
    const Index row = index - rows;
    const std::int32_t position = positions[row];
    (*byStart)[next[stratumOf(row)]++] = position;
    (*sortedStart)[position] = time;
    if (time >= sortedStop[position] && (emptyRow < 0 || row < emptyRow)) emptyRow = row;
  });
  return emptyRow;
}

}  // namespace eigenstat::core
