#pragma once

#include "core/effects/removal.h"

namespace eigenstat::core::effects {

/// Each array has room for all the rows or levels that were given, and is filled from its start.
struct Arranged {
  /// The row that was given for each row that stays. It is not written where they are the same.
  IndexView order;
  /// One factor after another, each with the rows that stay. They are not written where they are those given.
  IndexView codes;
  IndexView levels;
  /// One factor after another: the code that was given for each level that stays.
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
