#pragma once

#include "core/runtime/context.h"
#include "core/stats/solution.h"

namespace eigenstat::core {

/// fastLm's methods, in its order, and then that of R's lm.
enum class LmMethod { PivotedQr, Qr, Llt, Ldlt, Svd, Eigen, OrderedQr };

/// Solves from the finite R factor of √w [x y], which is overwritten. A normal-equations method is replaced by the QR
/// or SVD method that treats dependent columns the same way. Pass the original column norms as `lengths` if other
/// columns have already been projected out of `triangle`.
Solution solveFromTriangle(MatrixView triangle, LmMethod method, double tol, const Context& context,
                           std::optional<ConstVectorView> lengths = std::nullopt);

}  // namespace eigenstat::core
