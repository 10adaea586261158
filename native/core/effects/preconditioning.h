#pragma once

#include "core/effects/effects.h"
#include "core/effects/level_factor.h"

namespace eigenstat::core::effects {

/// A sequence of preconditioners of rising cost. The first, the diagonal of level weights, is enough for well connected
/// levels. A later one is built when the iterations it would save cost more than building it.
class Preconditioning {
 public:
  /// @param stage 0, or what `stage()` gave for other weights on the same rows.
  Preconditioning(const GroupedRows& rows, Index stage, const Context& context);

  Index stage() const { return stage_; }
  ConstVectorView levelWeights() const { return levelWeights_; }

  /// Whether it moved to a stronger stage, given how many more iterations this one seems to need.
  bool strengthen(double iterationsLeft, const Context& context);
  void solve(const LevelLanes& right, LevelLanes& solution);

 private:
  bool tryStage(Index stage, const Context& context);

  const GroupedRows& rows_;
  Vector levelWeights_;
  Index stage_ = 0;
  Index lastTried_ = 0;
  /// Empty at the first stage.
  Preconditioner factors_;
  LevelLanes work_;
};

}  // namespace eigenstat::core::effects
