#pragma once

#include "core/runtime/context.h"

// What the information at the start says of a Cox model's columns. Both read its lower triangle.
namespace eigenstat::core {

/// Writes the share of each column's information that the columns before it leave. That is 0 for an aliased column, of
/// which no more than its element of `floors` is left.
void informationShares(ConstMatrixView information, ConstVectorView floors, VectorView shares, const Context& context);

/// Replaces the dense columns of CoxRows that are `kept` by combinations of them, whose information is `size` times the
/// identity, and makes the same change to the columns of `basis`.
/// @param kept Places, in ascending order. `columns` is that of CoxRows.
void whitenCoxRows(ConstMatrixView information, ConstIndexView columns, ConstIndexView kept, double size,
                   MatrixView dense, MatrixView basis, const Context& context);

}  // namespace eigenstat::core
