#pragma once

#include "core/effects/lanes.h"

namespace eigenstat::core::effects {

/// 0 for a pivot of 0, so that a level without weight keeps the value that it has.
double inverseOf(double pivot);

/// Replaces a pivot that is numerically 0. A pivot is xᵀ S x for some change x of the effects, and `mass` is the
/// weighted squared norm of x. If their ratio is tiny, x does not change the fit, so any larger pivot will do.
inline double usablePivot(double pivot, double mass) { return pivot > 1e-13 * mass ? pivot : 1e-4 * mass; }

/// L D Lᵀ for a matrix over some of the levels, where L has a unit diagonal.
struct LevelFactor {
  /// Ends the column of `level`, whose entries have been added to `rows` and `values`.
  void endColumn(Index level, double pivot);
  /// Adds (L D Lᵀ)⁻¹ right to `solution`, at its own levels. `work` is as long as they are.
  void addSolution(const LevelLanes& right, LevelLanes& solution, LevelLanes& work) const;

  /// The level of each column.
  Indices order;
  std::vector<Index> starts{0};
  /// Each entry's level.
  Indices rows;
  Vector values;
  Vector inversePivots;
};

/// A preconditioner: the sum of these factors' inverses approximates the inverse of the Schur complement.
using Preconditioner = std::vector<LevelFactor>;

}  // namespace eigenstat::core::effects
