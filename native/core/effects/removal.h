#pragma once

#include "core/effects/effects.h"

namespace eigenstat::core::effects {

/// Which constant responses within a level are fitted perfectly, by an effect that diverges to infinity.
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

/// Removes rows of zero weight, then repeatedly removes singleton and perfectly fitted levels until none is left.
Removal removeRows(const Factors& factors, Index rows, const RemovalRules& rules, const Context& context);

}  // namespace eigenstat::core::effects
