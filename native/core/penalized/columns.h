#pragma once

#include "core/design/design.h"
#include "core/runtime/workspace.h"
#include "core/sparse/compressed.h"

namespace eigenstat::core::penalized {

using sparse::sizeOf;

/// The columns of a matrix, a design or a sparse matrix, in the one form that the solvers read: the sparse ones first,
/// and then the dense ones. Column j stands for (x − centres[j]) · units[j], so that neither a large mean nor an
/// extreme magnitude costs digits. A dense column is read in place where it is contiguous.
class Columns {
 public:
  /// Leaves out the design's intercept. Without `isCentred`, every centre is 0.
  Columns(const Design& design, bool isCentred, const Context& context);
  /// Columns that are more than half full are held as dense ones, which is smaller and lets them be centred.
  Columns(const sparse::SparseView& x, bool isCentred, const Context& context);

  /// These store the sparse columns by row or by column, unless that form exists already.
  void requireByRow();
  void requireByColumn();

  bool isSparse(Index j) const { return j < sparseCount; }
  Index denseCount() const { return cols - sparseCount; }
  Index sparseEntries() const { return sizeOf(byRow.starts.empty() ? byColumn.values : byRow.values); }
  /// Reports the cause after a sum over the columns was not finite.
  [[noreturn]] void reportNotFinite() const;

  Index rows = 0;
  Index cols = 0;
  Index sparseCount = 0;
  /// The caller's number for each column.
  Indices original;
  /// Null for a sparse column.
  std::vector<const double*> cells;
  /// A value of the column that lies near its median, and 0 for a sparse one.
  Vector medians;
  Vector centres;
  /// Powers of two. The sparse entries have been multiplied by them already.
  Vector units;
  sparse::Compressed byColumn;
  /// The transpose. A row's entries may come in any order.
  sparse::Compressed byRow;

 private:
  void addColumn(Index number, const double* dense);
  void chooseUnits(bool isCentred, const Context& context);

  Workspace copies_;
};

/// The median of a few evenly spaced elements.
double sampleMedian(ConstVectorView x);

}  // namespace eigenstat::core::penalized
