#pragma once

#include <optional>

#include "core/sparse/compressed.h"

// Moving and picking entries, with no arithmetic.
namespace eigenstat::core::sparse {

/// Sorts each column's entries by row. The sort is stable.
void sortColumns(Compressed& a, const Context& context);

Compressed transposed(const Compressed& a);
Compressed transpose(SparseView a);

Compressed block(SparseView a, Index row, Index col, Index rows, Index cols);

/// With the diagonal.
Compressed triangleOf(SparseView a, Triangle triangle);

/// The symmetric matrix that one triangle stands for.
Compressed mirror(SparseView a, Triangle triangle);

/// Drops the entries of magnitude `threshold` or less.
Compressed prune(SparseView a, double threshold);

/// result(i, j) = a(rows[i], cols[j])
Compressed permute(SparseView a, std::optional<ConstIndexView> rows, std::optional<ConstIndexView> cols,
                   const Context& context);

/// Numbers the rows that have entries from 0, and gives their old numbers. Workspace for every row is then no larger
/// than the matrix.
Indices dropEmptyRows(Compressed& a);

void diagonal(SparseView a, VectorView result);

}  // namespace eigenstat::core::sparse
