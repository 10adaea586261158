#include "core/survival/order.h"

#include <cmath>
#include <limits>

#include "core/stats/sorting.h"

namespace eigenstat::core {
namespace {

/// The square root of the machine's epsilon.
constexpr double kTolerance = 0x1p-26;

/// As survival's aeqSurv: a gap counts where it passes the tolerance both by itself and relative to the mean size of
/// the distinct times.
void mergeNearTimes(std::vector<Tagged>& sorted) {
  double sum = 0;
  double distinct = 0;
  forEachRun(sorted, [&](Index first, Index) {
    sum += std::abs(sorted[first].value) * kTolerance;
    ++distinct;
  });
  const double widestGap = std::max(kTolerance, sum / distinct);
  double previous = -std::numeric_limits<double>::infinity();
  double merged = 0;
  for (Tagged& time : sorted) {
    // Adding zero turns −0 into 0.
    if (time.value - previous > widestGap) merged = time.value + 0.0;
    previous = std::exchange(time.value, merged);
  }
}

/// The stops are tagged with their rows, and the starts with their rows plus the number of rows.
std::vector<Tagged> sortedTimes(std::optional<ConstVectorView> start, ConstVectorView stop, const Context& context) {
  if (!start) return sortedRows(stop, context);
  Vector both;
  both.reserve(2 * stop.size);
  both.insert(both.end(), stop.begin(), stop.end());
  both.insert(both.end(), start->begin(), start->end());
  return sortedRows(both, context);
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

  std::vector<Tagged> sorted = sortedTimes(start, stop, context.part(0, 0.8));
  const bool areFinite = sorted.empty() || (std::isfinite(sorted.front().value) && std::isfinite(sorted.back().value));
  if (!areFinite || static_cast<Index>(sorted.size()) != (start ? 2 : 1) * rows)
    throw Error(kNotFinite, "expected finite times");
  mergeNearTimes(sorted);
  context.checkpoint(0.8);

  const auto stratumOf = [&](Index row) { return strata ? codes[row] : 0; };
  const Indices firsts = placeStrata(strata, rows, ends);
  Indices next = firsts;
  Indices positions(start ? rows : 0);
  for (const auto& [time, row] : sorted) {
    if (row >= rows) continue;
    const std::int32_t position = next[stratumOf(row)]++;
    order[position] = static_cast<std::int32_t>(row);
    sortedStop[position] = time;
    if (start) positions[row] = position;
  }
  if (!start) return -1;

  context.checkpoint(0.9);
  next = firsts;
  Index emptyRow = -1;
  for (const auto& [time, tag] : sorted) {
    if (tag < rows) continue;
    const Index row = tag - rows;
    const std::int32_t position = positions[row];
    (*byStart)[next[stratumOf(row)]++] = position;
    (*sortedStart)[position] = time;
    if (time >= sortedStop[position] && (emptyRow < 0 || row < emptyRow)) emptyRow = row;
  }
  return emptyRow;
}

}  // namespace eigenstat::core
