#pragma once

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

// Linear algebra for lib/models/newton. Each function reads the lower triangle of an information matrix, in the rows
// and columns of the `free` parameters, in ascending order. If that is not positive definite, as when an estimate
// diverges and its information is lost to rounding, a ridge is added until it is. Throws ERR_NOT_FINITE.
namespace eigenstat::core {

/// The Cholesky factor, in the lower triangle.
Workspace factorInformation(ConstMatrixView information, ConstIndexView free, const Context& context);

/// Overwrites the columns of `b` with the information's inverse times them, which is 0 where a parameter is not free.
void solveInformation(ConstMatrixView information, ConstIndexView free, MatrixView b, const Context& context);

/// Writes a root of basis · information⁻¹ · basisᵀ, with a column for each free parameter, and the lengths of its rows.
void rootOfInformation(ConstMatrixView information, ConstIndexView free, ConstMatrixView basis, MatrixView root,
                       VectorView lengths, const Context& context);

}  // namespace eigenstat::core
