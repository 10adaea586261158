#pragma once

#include "core/effects/removal.h"

namespace eigenstat::core::effects {

/// Each array has room for all the rows or levels that were given, and is filled from its start.
struct Arranged {
  /// The original index of each kept row. It is not written if the rows are unchanged.
  IndexView order;
  /// The kept rows' codes, one factor after another. They are not written if they are unchanged.
  IndexView codes;
  IndexView levels;
  /// The original code of each kept level, one factor after another.
  IndexView keptLevels;
  /// As GroupedRows takes them.
  IndexView starts;
};

struct ArrangementFacts {
  Index rows;
  bool hasNewOrder;
  bool hasNewCodes;
  Index weightless;
  Index singletons;
  Index perfect;
};

/// Removes rows, drops the levels that have none, and sorts the rest by the largest factor, keeping ties in order.
ArrangementFacts arrangeEffects(Factors factors, RemovalRules rules, Arranged arranged, const Context& context);

/// to[i] = from[order[i]], or without an order, from[i].
void gatherCodes(ConstIndexView from, std::optional<ConstIndexView> order, IndexView to, const Context& context);

}  // namespace eigenstat::core::effects
