#include "core/survival/cox_risk_sets.h"

namespace eigenstat::core {
namespace {

/// The number from `first` to `last` that has the most trailing zeros.
std::int32_t roundestBetween(std::int32_t first, std::int32_t last) {
  std::int32_t cut = last;
  while (cut > 0 && (cut & (cut - 1)) >= first) cut &= cut - 1;
  return cut;
}

/// The times at which a row is at risk; none where `last` is below `first`.
struct Run {
  std::int32_t first = 0;
  std::int32_t cut = 0;
  std::int32_t last = -1;
};

}  // namespace

void CoxTimes::check() const {
  expectEnds(ends, stop.size);
  expectSize(event, stop.size);
  if (weights) expectSize(*weights, stop.size);
  expect(start.has_value() == byStart.has_value(), "starts with their order");
  if (!start) return;
  expectSize(*start, stop.size);
  expectSize(*byStart, stop.size);
  expectIndices(*byStart, stop.size);
}

void RiskSets::check() const {
  if (weights) expectSize(*weights, rows());
  expectEnds(eventEnds, events.size);
  for (Index k = 0; k < times(); ++k) expect(eventsAt(k).size > 0, "an event at each time");
  expectSize(chainEnds, 2 * times());
  expectEnds(chainEnds, links.size);
  expectSize(reaches, links.size);
  expectIndices(events, rows());
  expectIndices(links, rows());
}

RiskSetCounts findRiskSets(CoxTimes rows, IndexView events, IndexView eventEnds, IndexView chainEnds, IndexView links,
                           IndexView reaches, VectorView times, IndexView timeEnds, const Context& context) {
  rows.check();
  const Index count = rows.stop.size;
  expectSize(eventEnds, events.size);
  expectSize(times, events.size);
  expectSize(chainEnds, 2 * events.size);
  expectSize(links, rows.start ? 2 * count : count);
  expectSize(reaches, links.size);
  expectSize(timeEnds, rows.ends.size);
  if (links.size > INT32_MAX) throw Error(kTooLarge, "expected at most ", INT32_MAX / 2, " intervals; got ", count);

  std::vector<Run> runs(count);
  std::int32_t eventCount = 0, timeCount = 0;
  for (Index s = 0; s < rows.ends.size; ++s) {
    const Index begin = beginOf(rows.ends, s), end = rows.ends[s];
    const std::int32_t base = timeCount;
    const std::int32_t firstEvent = eventCount;
    for (Index i = begin; i < end; ++i) {
      // Each row is written, and only an event is kept, which needs no branch that could not be predicted.
      if (eventCount < events.size) events[eventCount] = static_cast<std::int32_t>(i);
      eventCount += rows.isEvent(i);
    }
    expect(eventCount <= events.size, "room for each event");
    for (std::int32_t k = firstEvent; k < eventCount; ++k) {
      const Index i = events[k];
      expect(i >= begin && i < end, "outputs that do not overlap");
      if (timeCount == base || times[timeCount - 1] != rows.stop[i]) times[timeCount++] = rows.stop[i];
      eventEnds[timeCount - 1] = k + 1;
    }
    timeEnds[s] = timeCount;
    std::int32_t next = base;
    for (Index i = begin; i < end; ++i) {
      while (next < timeCount && times[next] <= rows.stop[i]) ++next;
      runs[i] = {base, base, next - 1};
    }
    next = base;
    for (Index k = begin; rows.start && k < end; ++k) {
      const Index i = (*rows.byStart)[k];
      expect(i >= begin && i < end, "starts in the order of their strata");
      while (next < timeCount && times[next] <= (*rows.start)[i]) ++next;
      if (next > base) runs[i] = {next, roundestBetween(next, runs[i].last), runs[i].last};
    }
  }
  context.checkpoint(0.5);

  // A stable counting sort, of links that come in the order of their reach.
  const auto forEachLink = [&](const auto& visit) {
    for (Index i = 0; i < count; ++i) {
      if (runs[i].first <= runs[i].last) visit(2 * Index{runs[i].cut}, i, runs[i].last - runs[i].cut);
    }
    for (Index k = count - 1; rows.start && k >= 0; --k) {
      const Index i = (*rows.byStart)[k];
      if (runs[i].first < runs[i].cut) visit(2 * Index{runs[i].cut} - 1, i, runs[i].cut - 1 - runs[i].first);
    }
  };
  std::fill(chainEnds.begin(), chainEnds.end(), 0);
  forEachLink([&](Index chain, Index, std::int32_t) { ++chainEnds[chain]; });
  std::int32_t linkCount = 0;
  for (std::int32_t& end : chainEnds) {
    const std::int32_t size = std::exchange(end, linkCount);
    linkCount += size;
  }
  forEachLink([&](Index chain, Index i, std::int32_t reach) {
    links[chainEnds[chain]] = static_cast<std::int32_t>(i);
    reaches[chainEnds[chain]++] = reach;
  });
  return {eventCount, timeCount, linkCount};
}

}  // namespace eigenstat::core
