#pragma once

#include "core/penalized/columns.h"

namespace eigenstat::core::penalized {

/// The weighted cross-products of the columns, then a column of ones, and then `y` unless it is empty. There is one
/// symmetric matrix for each of `groups`, from the rows that have its number in `groupOf`, which is not read for a
/// single group. Needs the sparse columns by row.
std::vector<Workspace> weightedGrams(const Columns& x, ConstVectorView y, ConstVectorView w, ConstIndexView groupOf,
                                     Index groups, const Context& context);

/// How many passes over the rows take as long as one Gram matrix.
double passesPerGram(const Columns& x);

/// Takes the weighted means out of the cross-products of all columns but the ones, and gives those means.
Vector centreGram(MatrixView gram, Index ones);

}  // namespace eigenstat::core::penalized
