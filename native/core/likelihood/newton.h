#pragma once

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

// The algebra of lib/models/newton. Each reads the lower triangle of an information matrix, in the rows and columns of
// the `free` parameters, which ascend. Where that is not positive definite, as when rounding has swallowed the
// information about an estimate that runs to infinity, a ridge is added until it is. Throws ERR_NOT_FINITE.
namespace eigenstat::core {

/// The Cholesky factor, in the lower triangle.
Workspace factorInformation(ConstMatrixView information, ConstIndexView free, const Context& context);

/// Overwrites the columns of `b` with the information's inverse times them, which is 0 where a parameter is not free.
void solveInformation(ConstMatrixView information, ConstIndexView free, MatrixView b, const Context& context);

/// Writes a root of basis · information⁻¹ · basisᵀ, with a column for each free parameter, and the lengths of its rows.
void rootOfInformation(ConstMatrixView information, ConstIndexView free, ConstMatrixView basis, MatrixView root,
                       VectorView lengths, const Context& context);

}  // namespace eigenstat::core
