#pragma once

#include <Eigen/Core>
#include <vector>

#include "core/runtime/views.h"

namespace eigenstat::core::effects {

/// Columns are solved for side by side, so that one pass over the rows serves them all.
inline constexpr Index kLanes = 4;

/// A number for each of those columns.
using Lanes = Eigen::Array<double, kLanes, 1>;

/// The same for each level of the factors other than the largest.
using LevelLanes = std::vector<Lanes>;

}  // namespace eigenstat::core::effects
