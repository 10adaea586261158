#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Factors P a Pᵀ = L D Lᵀ for a symmetric `a`, held whole, which becomes the unit triangle L. Row k of P a is row
/// order[k] of a. Pivots that are rounding error come last, as exact zeros. False where no diagonal pivot is stable.
bool factorLdlt(MatrixView a, VectorView d, IndexView order, const Context& context);

/// The same for a user's matrix. Throws ERR_NOT_POSITIVE_DEFINITE where it cannot be factored.
void ldlt(ConstMatrixView a, std::optional<Triangle> triangle, MatrixView l, VectorView d, IndexView order,
          const Context& context);

/// Overwrites b with a solution of a x = b. Where a is singular, throws ERR_SINGULAR unless there is one.
void ldltSolve(ConstMatrixView l, ConstVectorView d, ConstIndexView order, MatrixView b, const Context& context);

}  // namespace eigenstat::core
