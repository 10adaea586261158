#pragma once

#include "core/effects/effects.h"

namespace eigenstat::core::effects {

struct AbsorbControl {
  /// The error allowed in a column, relative to its norm after centring on the largest factor.
  double tolerance;
  Index maxIterations;
  /// The preconditioner to start with: 0, or the `stage` that an earlier call on the same rows returned.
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
