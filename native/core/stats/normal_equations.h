#pragma once

#include <optional>

#include "core/dense/tall_qr.h"
#include "core/stats/triangle_methods.h"

namespace eigenstat::core {

bool usesNormalEquations(LmMethod method);

/// Solves from the lower triangle of the cross-product of √w [x y], which is overwritten. Gives nothing where that has
/// lost too many digits to judge the rank or to give accurate standard errors.
std::optional<Solution> solveNormalEquations(MatrixView crossProduct, LmMethod method, double tol,
                                             const Context& context);

/// The R factor of a tall [x y], from its cross-product, at under half the cost of a QR factorisation. Returns nothing
/// unless the columns are so well conditioned that the result is as accurate as QR's.
std::optional<Workspace> triangleIfWellConditioned(const RowSource& rows, const Context& context);

/// The R of rows whose last column is a response. With `triesCrossProduct` it is the Cholesky factor of their
/// cross-product, unless that would lose too many digits, in which case the flag is cleared.
Workspace triangleOf(const RowSource& rows, bool& triesCrossProduct, const Context& context);

}  // namespace eigenstat::core
