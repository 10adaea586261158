#pragma once

#include <optional>

#include "core/survival/cox_rows.h"

// Who is at risk at each time of an event, arranged so that sums over the rows or over the times only ever add. A sum
// from which rows are subtracted as they leave has no digits left once a row of very high risk has gone.
//
// The times are numbered through all the strata, and a row is at risk for a run of them. Runs that share one end, their
// anchor, are nested, so one running sum serves them all: they are a chain. A row that is there from the first time of
// its stratum is anchored there. Any other run is cut in two at its roundest number in binary, and joins the two chains
// that lead away from the cut. The chains of K times then have a length of K log K at most.
namespace eigenstat::core {

enum class TieMethod { Efron, Breslow };

/// Rows in the order of their strata and then of `stop`.
struct CoxTimes {
  void check() const;
  double weight(Index i) const { return weights ? (*weights)[i] : 1; }
  /// The weight is tested first, since a branch on the event could not be predicted.
  bool isEvent(Index i) const { return weight(i) > 0 && event[i] != 0; }

  ConstIndexView ends;
  ConstVectorView stop;
  ConstVectorView event;
  std::optional<ConstVectorView> weights;
  std::optional<ConstVectorView> start;
  /// The positions in the order of their strata and then of `start`.
  std::optional<ConstIndexView> byStart;
};

struct RiskSets {
  Index rows() const { return observed.size; }
  Index times() const { return eventEnds.size; }
  double weight(Index i) const { return weights ? (*weights)[i] : 1; }
  ConstIndexView eventsAt(Index k) const {
    return events.segment(beginOf(eventEnds, k), eventEnds[k] - beginOf(eventEnds, k));
  }
  /// What time k's term is multiplied by.
  double multiplier(Index k) const { return observed[eventsAt(k)[0]]; }
  void check() const;

  /// For each chain, calls begin(), and then towards its anchor add(row) for each row before give(time) for its times.
  template <class Begin, class Add, class Give>
  void fromRows(const Context& context, const Begin& begin, const Add& add, const Give& give) const {
    forEachChain(context, [&](Index first, Index end, Index anchor, Index step) {
      begin();
      for (Index link = end - 1, distance = reaches[link]; distance >= 0; --distance) {
        for (; link >= first && reaches[link] >= distance; --link) {
          if (link % kCheckpointStep == 0) context.checkpoint();
          add(Index{links[link]});
        }
        give(anchor + step * distance);
      }
    });
  }

  /// The reverse: away from the anchor, add(time) for each time, and give(row) for a row once it has had all of its
  /// own.
  template <class Begin, class Add, class Give>
  void fromTimes(const Context& context, const Begin& begin, const Add& add, const Give& give) const {
    forEachChain(context, [&](Index link, Index end, Index anchor, Index step) {
      begin();
      for (Index distance = 0; link < end && distance <= reaches[end - 1]; ++distance) {
        add(anchor + step * distance);
        for (; link < end && reaches[link] <= distance; ++link) {
          if (link % kCheckpointStep == 0) context.checkpoint();
          give(Index{links[link]});
        }
      }
    });
  }

  TieMethod ties;
  /// 0 for a row without an event. For one with, what its time's term of the likelihood is multiplied by: as a rule, 1.
  ConstVectorView observed;
  std::optional<ConstVectorView> weights;
  /// The rows that have an event and a weight, and where each time's end.
  ConstIndexView events;
  ConstIndexView eventEnds;
  /// Where each chain's links end. Chain 2k leads from time k to later ones, and chain 2k + 1 to earlier ones.
  ConstIndexView chainEnds;
  /// Each link's row, and how far from the anchor that is at risk, which ascends within a chain.
  ConstIndexView links;
  ConstIndexView reaches;

 private:
  static constexpr Index kCheckpointStep = 1 << 14;

  template <class Visit>
  void forEachChain(const Context& context, const Visit& visit) const {
    for (Index chain = 0, first = 0; chain < chainEnds.size; first = chainEnds[chain++]) {
      if (chain % kCheckpointStep == 0) context.checkpoint();
      const Index end = chainEnds[chain];
      if (first == end) continue;
      const Index step = chain % 2 == 0 ? 1 : -1;
      const Index farthest = chain / 2 + step * reaches[end - 1];
      expect(farthest >= 0 && farthest < times(), "chains within the times");
      visit(first, end, chain / 2, step);
    }
  }
};

/// How much of each array findRiskSets has used.
struct RiskSetCounts {
  Index events;
  Index times;
  Index links;
};

/// Writes the arrays of RiskSets, with each time's value, and where each stratum's times end.
/// @param events `events`, `eventEnds` and `times` have room for each event, and `chainEnds` for twice as many. `links`
/// and `reaches` have room for each row, twice over where there is a `start`.
RiskSetCounts findRiskSets(CoxTimes rows, IndexView events, IndexView eventEnds, IndexView chainEnds, IndexView links,
                           IndexView reaches, VectorView times, IndexView timeEnds, const Context& context);

}  // namespace eigenstat::core
