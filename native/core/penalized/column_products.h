#pragma once

#include "core/penalized/columns.h"

// Products with the columns that `list` names. The functions that read whole columns need the sparse columns to be
// stored by column.
namespace eigenstat::core::penalized {

/// y += the dense columns' rows from `first` on, times b
void addDenseColumns(const Columns& x, ConstIndexView list, ConstVectorView b, Index first, VectorView y);

/// For every dense column z, on the rows from `first` on: dots[j] += Σ z r and squares[j] += Σ z² v.
void addDenseSums(const Columns& x, Index first, ConstVectorView r, ConstVectorView v, VectorView dots,
                  VectorView squares);

double dotColumn(const Columns& x, Index j, ConstVectorView r);

/// y += factor · v ∘ column j
void addWeightedColumn(const Columns& x, Index j, double factor, ConstVectorView v, VectorView y);

/// y += columns · b
void addColumnsTimes(const Columns& x, ConstIndexView list, ConstVectorView b, VectorView y, const Context& context);

/// dots = columnsᵀ r
void dotEachColumn(const Columns& x, ConstIndexView list, ConstVectorView r, VectorView dots, const Context& context);

/// How many cells a pass over the columns reads. A sparse entry counts as several, for its index and its cache miss.
double cellsOf(const Columns& x, ConstIndexView list);

}  // namespace eigenstat::core::penalized
