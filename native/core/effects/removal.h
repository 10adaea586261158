#pragma once

#include "core/effects/effects.h"

namespace eigenstat::core::effects {

/// The responses that a level's effect fits perfectly, by running to infinity, where all of its rows have the same one.
enum class PerfectFit { None, Zero, ZeroOrOne };

struct RemovalRules {
  /// Needed unless `perfect` is None.
  std::optional<ConstVectorView> y;
  Weights weights;
  PerfectFit perfect;
  bool keepsSingletons;
};

struct Removal {
  /// Empty where every row stays.
  std::vector<std::uint8_t> isRemoved;
  /// For each factor, how many rows each level has left.
  std::vector<Indices> counts;
  Index weightless = 0;
  Index singletons = 0;
  Index perfect = 0;
};

/// Removes rows without weight, and then the rows of levels that say nothing of the slopes, until none is left.
Removal removeRows(const Factors& factors, Index rows, const RemovalRules& rules, const Context& context);

}  // namespace eigenstat::core::effects
