#pragma once

#include "core/sparse/compressed.h"

namespace eigenstat::core::sparse {

/// Neighbouring columns, each with the rows of the one before moved down by one, as in a band or a stencil on a grid.
/// Their entries lie along a few diagonals, so a product with them needs no index for each entry.
class ShiftedRun {
 public:
  /// Finds the run that starts at column `first` and ends no later than `end`. It is empty if it would be too short to
  /// be worth using, and never includes a column with invalid indices.
  ShiftedRun(const SparseView& a, Index first, Index end);

  Index columns() const { return columns_; }
  Index diagonals() const { return diagonals_; }
  /// Where a diagonal starts. These ascend.
  Index firstRow(Index diagonal) const { return rows_[diagonal]; }
  /// `column` counts from the run's first.
  double value(Index diagonal, Index column) const { return values_[diagonal + column * diagonals_]; }

  /// y[k] += value(diagonal, k) · x[k] for each of the run's columns.
  void addDiagonal(Index diagonal, const double* x, double* y) const;

 private:
  static constexpr Index kMinColumns = 8;
  /// Few, so that this run and the next, which is fetched meanwhile, stay in the first-level cache.
  static constexpr Index kMaxRunEntries = 768;
  static constexpr Index kMaxDiagonals = 64;

  Index columns_ = 0;
  Index diagonals_ = 0;
  const Int* indices_ = nullptr;
  const double* values_ = nullptr;
  /// A checked copy of the first column's rows, which alone decide where a product writes.
  Int rows_[kMaxDiagonals];
};

}  // namespace eigenstat::core::sparse
