#pragma once

#include "core/runtime/context.h"

// The factorisations of qr.h for a user's matrix, which is checked and not changed. Pivoted ones return the rank.
namespace eigenstat::core {

void householderQr(ConstMatrixView a, MatrixView packed, VectorView taus, const Context& context);

/// `threshold` is relative to the largest pivot.
Index pivotedQr(ConstMatrixView a, double threshold, MatrixView packed, VectorView taus, IndexView order,
                const Context& context);

Index orderedQr(ConstMatrixView a, double tol, MatrixView packed, VectorView taus, IndexView order,
                const Context& context);

/// A pivoted QR and then, where the rank is below the column count, the QR of the transposed first `rank` rows of R,
/// in the leading columns of `rowPacked` (cols × min(rows, cols)).
Index completeOrthogonal(ConstMatrixView a, double threshold, MatrixView packed, VectorView taus, IndexView order,
                         MatrixView rowPacked, VectorView rowTaus, const Context& context);

}  // namespace eigenstat::core
