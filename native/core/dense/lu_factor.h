#pragma once

#include "core/runtime/context.h"

// Gaussian elimination with partial pivoting, in place.
namespace eigenstat::core {

/// How a matrix's numbers are held, and how a few of its columns are factored.
struct LuLayout {
  /// Each number is stored as a square block of this size (1 for real numbers). Only a block's first column is read and
  /// updated, until `factorLeaf` fills in the others from the diagonal down.
  Index blockSize;
  /// Factors a narrow, tall matrix, in which it exchanges row k with row swaps[k], for each k in turn.
  void (*factorLeaf)(MatrixView a, IndexView swaps);
};

extern const LuLayout kRealLayout;

/// Overwrites a square matrix with L and U, and gives the exchanges of rows. Each panel of L is left without the
/// exchanges that came after it. Throws ERR_NOT_FINITE on overflow.
Indices factorLu(MatrixView a, const LuLayout& layout, const Context& context);

/// Overwrites b, which is column-major, with L⁻¹ P b, for the factors as factorLu leaves them.
void forwardSubstitute(ConstMatrixView factors, ConstIndexView swaps, MatrixView b, const Context& context);

/// Makes the exchanges that factorLu has left out, so that P a = L U.
void finishExchanges(MatrixView factors, ConstIndexView swaps, const Context& context);

/// The index of the first element of largest magnitude; 0 if the column has overflowed.
Index pivotOf(ConstVectorView column);

/// Subtracts from a leaf's column j what its earlier columns, which are factored, contribute to it.
void eliminateInColumn(MatrixView leaf, Index j);

}  // namespace eigenstat::core
