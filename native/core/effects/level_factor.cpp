#include "core/effects/level_factor.h"

#include <cmath>

namespace eigenstat::core::effects {

double inverseOf(double pivot) { return std::isfinite(1 / pivot) ? 1 / pivot : 0; }

void LevelFactor::endColumn(Index level, double pivot) {
  order.push_back(static_cast<std::int32_t>(level));
  starts.push_back(static_cast<Index>(rows.size()));
  inversePivots.push_back(inverseOf(pivot));
}

void LevelFactor::addSolution(const LevelLanes& right, LevelLanes& solution, LevelLanes& work) const {
  const Index size = static_cast<Index>(order.size());
  for (const Index level : order) work[level] = right[level];
  for (Index j = 0; j < size; ++j) {
    const Lanes known = work[order[j]];
    for (Index k = starts[j]; k < starts[j + 1]; ++k) work[rows[k]] -= values[k] * known;
  }
  for (Index j = size - 1; j >= 0; --j) {
    Lanes sum = work[order[j]] * inversePivots[j];
    for (Index k = starts[j]; k < starts[j + 1]; ++k) sum -= values[k] * work[rows[k]];
    work[order[j]] = sum;
    solution[order[j]] += sum;
  }
}

}  // namespace eigenstat::core::effects
