#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Replaces each cell of a column-major matrix with its rank in its column, from 1. Ties share their mean rank, and
/// missing cells stay missing.
void rankColumnsInPlace(MatrixView x, const Context& context);

/// Replaces some of the ranks of a column of `rows` cells with their ranks among themselves, without sorting.
void rerankInPlace(VectorView ranks, Index rows);

}  // namespace eigenstat::core
