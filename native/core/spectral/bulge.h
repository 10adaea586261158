#pragma once

#include <utility>

#include "core/spectral/schur_blocks.h"

// The parts of a double-shift QR step, on a Hessenberg matrix h with entries scaled to about 1 and contiguous columns:
// Francis, "The QR transformation, part 2" (1962).
namespace eigenstat::core {

/// In a matrix scaled to about 1, an entry this small counts as 0.
inline constexpr double kNegligible = 0x1p-104;

/// A column stride for h. It is an odd number of cache lines, so that the cells of a row do not evict one another.
constexpr Index paddedRows(Index rows) { return (ceilDiv(rows, 8) | 1) * 8; }

/// Counts the QR steps on a matrix, and ends an iteration that does not converge.
class StepCount {
 public:
  /// Small defective matrices need far more than the usual few steps for each row.
  explicit StepCount(Index size) : left_(40 * size + 10000) {}

  /// Counts steps on the block that ends at `end`. Returns the number of consecutive calls with that same `end`.
  Index add(Index steps, Index end) {
    left_ -= steps;
    if (left_ < 0) throw Error(kNoConvergence, "expected the eigenvalues of $a to converge");
    if (std::exchange(end_, end) != end) attempts_ = 0;
    return ++attempts_;
  }

 private:
  Index left_;
  Index end_ = 0;
  Index attempts_ = 0;
};

/// The longest diagonal block before `end` that has no negligible subdiagonal cell. Sets the cell before it to 0.
Interval unreducedBlock(MatrixView h, Index end);

/// Shifts of about the size of the cells near (i, i), for when the usual ones make no progress. Reads rows from i − 2.
ValuePair exceptionalShifts(ConstMatrixView h, Index i);

/// I + t vᵀ, with v = (1, v1, v2) and t a multiple of v.
struct SmallReflector {
  /// Multiplies `columns`, of which there are 2 or 3, from the right.
  void applyToColumns(MatrixView columns) const;

  double v1;
  double v2;
  double t0;
  double t1;
  double t2;
};

/// Step k of chasing a bulge down `block`; the first step makes the bulge from `shifts`. The reflector acts on the rows
/// and columns from k, but is not applied to the rows before `window` or the columns after it.
SmallReflector chaseBulge(MatrixView h, Interval block, const ValuePair& shifts, Index k, Interval window);

}  // namespace eigenstat::core
