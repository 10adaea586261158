#pragma once

#include <optional>

#include "core/stats/triangle_methods.h"

namespace eigenstat::core {

bool usesNormalEquations(LmMethod method);

/// Solves from the lower triangle of the cross-product of √w [x y], which is overwritten. Gives nothing where that has
/// lost too many digits to judge the rank or to give accurate standard errors.
std::optional<Solution> solveNormalEquations(MatrixView crossProduct, LmMethod method, double tol,
                                             const Context& context);

}  // namespace eigenstat::core
