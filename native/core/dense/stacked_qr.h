#pragma once

#include "core/runtime/lookahead.h"

// The QR factorisation of a square triangle on top of a tile of rows. Tiles come from a padded_tile::Buffer.
namespace eigenstat::core {

/// How many numbers factorStacked leaves in `factors`.
Index stackedFactorCount(Index cols);

/// Replaces r with the R of r stacked on `tile`. Q is left in `tile` and, unless it is null, in `factors`.
void factorStacked(MatrixView r, MatrixView tile, double* factors, Lookahead ahead);

/// Multiplies `top` stacked on `tile` by such a Q. `tails` is the tile that factorStacked left, with `tile`'s stride.
/// `top` has rows of zeros that complete its last group.
void applyStacked(ConstMatrixView tails, const double* factors, MatrixView top, MatrixView tile, Lookahead ahead);

}  // namespace eigenstat::core
