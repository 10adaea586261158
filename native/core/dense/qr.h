#pragma once

#include <optional>

#include "core/dense/householder.h"

// The QR factorisations. Each works in place on a column-major matrix, and leaves R on and above the diagonal and the
// reflectors below it. `taus` has min(rows, cols) elements. Column k of the result came from column order[k].
namespace eigenstat::core {

void factorQr(MatrixView a, VectorView taus, const Context& context);

/// How to choose the pivot among columns of equal norm.
enum class PivotTies {
  /// The one that stands first after the swaps so far, as in Eigen.
  FirstInPlace,
  /// The one that stood first in the input.
  FirstInInput,
};

/// Takes the longest remaining column at each step.
void factorPivotedQr(MatrixView a, VectorView taus, IndexView order, PivotTies ties, const Context& context);

/// How many of the leading diagonal elements of R exceed `cutoff` in magnitude.
Index countPivotsAbove(ConstMatrixView r, double cutoff);

/// QR with R's limited pivoting: columns keep their order, but one whose norm falls below `tol` times its original norm
/// moves to the end. Returns the rank. The signs match R's. Pass the original norms as `firstLengths` if the columns
/// are already residuals.
Index factorOrderedQr(MatrixView a, VectorView taus, IndexView order, double tol, const Context& context,
                      std::optional<ConstVectorView> firstLengths = std::nullopt);

}  // namespace eigenstat::core
