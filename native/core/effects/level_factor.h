#pragma once

#include "core/effects/lanes.h"

namespace eigenstat::core::effects {

/// 0 for a pivot of 0, so that a level without weight keeps the value that it has.
double inverseOf(double pivot);

/// A pivot is what a matrix makes of some change of the effects, and `mass` is the weighted square of that change. A
/// tiny pivot beside it is rounding, where the rows leave the change free. Any larger one then gives the same fit.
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

/// A sum of inverses, which stands in for that of the Schur complement.
using Preconditioner = std::vector<LevelFactor>;

}  // namespace eigenstat::core::effects
