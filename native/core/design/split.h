#pragma once

#include "core/design/design.h"

namespace eigenstat::core {

/// Splits a design's terms into dense ones, read as columns, and sparse ones, read as one cell per row and slot.
class SplitDesign {
 public:
  /// @param apart A term to leave out of both the dense and the sparse columns, if any.
  SplitDesign(const Design& design, bool allowsSparse, const Term* apart = nullptr);

  /// Fills `tile` with the dense columns of the rows from `first` on.
  void readDense(Index first, MatrixView tile) const;
  /// Fills one column of `cells` and `values` for each slot. `cells` are positions in `sparseColumns`, or −1.
  void readSparse(Index first, StridedView<std::int32_t> cells, MatrixView values) const;

  /// The index in the design of each dense column, and of each sparse one.
  Indices denseColumns;
  Indices sparseColumns;
  /// For each sparse column, whether it holds numbers, and not just 0 and 1.
  std::vector<bool> holdsNumbers;
  Index slots = 0;

 private:
  const Design& design_;
  std::vector<const Term*> dense_;
  /// Their `first` is a position in `sparseColumns`.
  std::vector<Term> sparse_;
};

/// The sparse cells of a few rows.
struct SparseTile {
  SparseTile(const SplitDesign& split, Index first, Index count);

  /// Calls visit(position, value) for each cell of row i.
  template <class Visit>
  void forEachCell(Index i, const Visit& visit) const {
    for (std::size_t k = i; k < cells.size(); k += rows) {
      if (cells[k] >= 0) visit(cells[k], values[k]);
    }
  }

  const Index rows;
  Indices cells;
  Vector values;
};

}  // namespace eigenstat::core
