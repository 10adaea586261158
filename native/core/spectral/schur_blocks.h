#pragma once

#include "core/runtime/context.h"

// Work on the diagonal blocks of a Schur form t. A change to t is a similarity, and is made to the columns of `basis`
// too. Both matrices have contiguous columns.
namespace eigenstat::core {

/// The rows or columns [first, end).
struct Interval {
  Index size() const { return end - first; }

  Index first;
  Index end;
};

/// Completes a similarity by q that has been made to a diagonal block of `a`, in the cells above and beside the block.
void transformAround(MatrixView a, Interval block, ConstMatrixView q, const Context& context);

/// Two real numbers, or the conjugates first ± i · imaginary, where `second` equals `first`.
struct ValuePair {
  double first;
  double second;
  double imaginary;
};

/// The eigenvalues of the 2 × 2 block at i. Of two real ones, the second is the nearer to the last diagonal cell.
ValuePair blockValues(ConstMatrixView t, Index i);

/// Makes the 2 × 2 block at i triangular, if its eigenvalues are real.
void splitIfReal(MatrixView t, MatrixView basis, Index i);

/// The size of the block whose last row is end − 1.
inline Index sizeOfBlockBefore(ConstMatrixView t, Index end) { return end > 1 && t(end - 1, end - 2) != 0 ? 2 : 1; }

/// Swaps the block of size `upper` at i with the next, of size `lower`, in a matrix scaled to about 1. If their
/// eigenvalues are too close for that to be accurate, it changes nothing and returns false.
bool swapBlocks(MatrixView t, MatrixView basis, Index i, Index upper, Index lower);

}  // namespace eigenstat::core
