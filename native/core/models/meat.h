#pragma once

#include <optional>

#include "core/design/design.h"

// A sandwich covariance is R M Rᵀ, where R = [root, diag(diagonal)] is the root of the classical one, and the meat M
// sums the squares of groups' scores after Rᵀ has turned them. A group is a row, a cluster or a window of rows.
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
  /// The square of a score is divided by this power of one less its leverage: 0, 1 or 2.
  double leveragePower;
};

/// M without the pairs of different absorbed columns, so that its size is linear in those columns.
struct Meat {
  /// Checks the shapes.
  void expectFor(const Bread& bread) const;

  /// Among the columns of the root.
  MatrixView dense;
  /// Between those and each element of the diagonal.
  MatrixView mixed;
  /// Of each element of the diagonal with itself.
  VectorView own;
};

/// What groups' turned scores hold in the absorbed columns. A column may come more than once in a group.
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

/// Each column of `sums` becomes the sum of a run of the columns of `turned`, which has one fewer than a run more.
void sumWindows(ConstMatrixView turned, MatrixView sums, const Context& context);

/// Sorts entries by group in place, and adds up those with the same column. Gives the number that are left.
Index mergeEntries(IndexView groups, IndexView columns, VectorView values, Index width, IndexView starts,
                   const Context& context);

/// Adds `weight` times the square of each group's turned score. Gives whether a group has several absorbed columns.
bool addToMeat(ConstMatrixView sums, Entries entries, double weight, Meat meat, const Context& context);

}  // namespace eigenstat::core
