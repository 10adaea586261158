#pragma once

#include <optional>

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

// Growing an orthonormal basis by a block of vectors. Every matrix is column-major.
namespace eigenstat::core {

/// block = basis · along + (orthonormal vectors, orthogonal to the basis) · triangle
struct BlockParts {
  Workspace along;
  Workspace triangle;
};

/// Orthogonalises `block` (overwriting it) against `basis`, and writes the new vectors to `next`, which is as wide as
/// the block or completes the whole space. Random vectors fill in if the block is rank deficient. The block should be
/// orthogonal, up to rounding, to all but the last `coupled` columns of the basis.
BlockParts splitBlock(ConstMatrixView basis, Index coupled, MatrixView block, MatrixView next, const Context& context);

/// Makes the columns of `basis` from `known` on orthonormal, and orthogonal to those before.
void orthonormaliseFrom(MatrixView basis, Index known, const Context& context);

/// Replaces the first columns of `basis` with basis · mix, in place.
void recombine(MatrixView basis, ConstMatrixView mix, const Context& context);

/// Makes each column's largest element positive. The matching column of `partners` changes its sign with it.
void fixSigns(MatrixView vectors, std::optional<MatrixView> partners, const Context& context);

}  // namespace eigenstat::core
