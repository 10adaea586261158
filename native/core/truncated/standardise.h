#pragma once

#include "core/sparse/compressed.h"

// Centring and scaling the columns of a matrix that is only multiplied by. Column j of the 3 × cols matrix `columns`
// holds a power of two, a centre and a weight, and a cell x of column j stands for (x · power − centre) · weight.
namespace eigenstat::core::truncated {

enum ColumnPart : Index { kPower, kCentre, kWeight, kColumnParts };

/// These write each column's power and centre, and its length about that centre in place of its weight.
/// They throw ERR_NOT_FINITE.
void measureDenseColumns(ConstMatrixView a, bool center, MatrixView columns, const Context& context);
void measureSparseColumns(sparse::SparseView a, bool center, MatrixView columns, const Context& context);

/// Turns the lengths into weights. With `scale` each column gets a variance of 1, and a constant one is ERR_VALUE.
/// Otherwise they bring the longest column near 1. Gives the factor that takes singular values back to the user's
/// units.
double weighColumns(MatrixView columns, Index rows, bool scale);

/// Writes a's standardised values. Only a column with no implicit zeros is centred here. Any other column's mean cannot
/// be much larger than its spread, so it is accurate to centre the products instead.
void standardiseSparse(sparse::SparseView a, ConstMatrixView columns, VectorView values, const Context& context);

/// Subtracts each column's mean.
void centreBlock(MatrixView block, const Context& context);

/// Row j of `to` is row j of `from`, times column j's power and weight. They may be the same matrix.
void weighRows(ConstMatrixView from, ConstMatrixView columns, MatrixView to, const Context& context);

}  // namespace eigenstat::core::truncated
