#pragma once

#include <optional>

#include "core/design/design.h"

// A sandwich covariance is R M Rᵀ, where R = [root, diag(diagonal)] and R Rᵀ is the classical covariance. The meat M
// sums the outer products of the groups' scores, each first multiplied by Rᵀ, which the code calls "turned". A group is
// a row, a cluster or a window of rows.
namespace eigenstat::core {

/// R, as Uncertainty in core/stats/elimination.h describes it.
struct Bread {
  ConstMatrixView root;
  ConstVectorView diagonal;
};

/// Row i's score is its row of the design, times its residual and its weight, over `scale`.
struct ScoreRows {
  std::optional<ConstVectorView> residuals;
  std::optional<ConstVectorView> weights;
  double scale;
  /// The squared score is divided by (1 − leverage) to this power: 0, 1 (HC2) or 2 (HC3).
  double leveragePower;
};

/// M without the pairs of different absorbed columns, so that its size is linear in those columns.
struct Meat {
  /// Checks the shapes.
  void expectFor(const Bread& bread) const;

  /// The block of M for the columns of `root`.
  MatrixView dense;
  /// The block of M between the columns of `root` and the absorbed columns.
  MatrixView mixed;
  /// The diagonal of M for the absorbed columns.
  VectorView own;
};

/// The absorbed columns of the groups' turned scores, as sparse entries. A column may repeat within a group.
struct Entries {
  Index groups() const { return starts.size > 0 ? starts.size - 1 : std::max<Index>(columns.size - lag, 0); }

  /// Group g has those from starts[g] to starts[g + 1]. Without starts, it has those from g to g + lag, both included.
  ConstIndexView starts;
  Index lag;
  ConstIndexView columns;
  ConstVectorView values;
};

/// Reads one group of entries at a time, with each column once.
class GroupReader {
 public:
  struct Cell {
    Index column;
    double value;
  };

  /// Checks the entries against the number of absorbed columns.
  GroupReader(const Entries& entries, Index width);
  /// Valid until the next call.
  const std::vector<Cell>& read(Index group);

 private:
  const Entries entries_;
  Indices positions_;
  std::vector<Cell> cells_;
};

/// Adds the turned score of each row to the column of `sums` for its group, counted from `firstGroup`, and passes over
/// rows of other groups. Without `groups` each row is its own. Where there is a diagonal, it writes those rows'
/// entries. Gives the number of rows whose leverage is 1, if `leveragePower` is not 0; their scores are NaN.
Index sumScores(DesignArrays arrays, Bread bread, ScoreRows scores, std::optional<ConstIndexView> groups,
                Index firstGroup, MatrixView sums, IndexView columns, VectorView values, const Context& context);

/// Moving sums: column j of `sums` is the sum of columns j to j + lag of `turned`, where lag = turned.cols − sums.cols.
void sumWindows(ConstMatrixView turned, MatrixView sums, const Context& context);

/// Sorts entries by group in place, and adds up those with the same column. Gives the number that are left.
Index mergeEntries(IndexView groups, IndexView columns, VectorView values, Index width, IndexView starts,
                   const Context& context);

/// Adds `weight` times the square of each group's turned score. Gives whether a group has several absorbed columns.
bool addToMeat(ConstMatrixView sums, Entries entries, double weight, Meat meat, const Context& context);

}  // namespace eigenstat::core
