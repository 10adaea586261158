#pragma once

#include "core/effects/effects.h"

namespace eigenstat::core::effects {

struct AbsorbControl {
  /// The error that a column may keep, beside its own length once the effects are out.
  double tolerance;
  Index maxIterations;
  /// 0, or that of an earlier call on the same rows.
  Index stage;
};

struct AbsorbFacts {
  bool converged;
  Index iterations;
  Index stage;
};

/// Overwrites each column with its weighted least-squares residual on the factors, and adds the effects that were taken
/// out to its column of `values`. The largest factor is eliminated exactly, and the others by conjugate gradients.
/// @param lengths For each column, its weighted length as given, without the largest factor, and without them all.
AbsorbFacts absorbEffects(Factors factors, ConstIndexView starts, Weights weights, AbsorbControl control,
                          MatrixView columns, MatrixView values, MatrixView lengths, const Context& context);

}  // namespace eigenstat::core::effects
