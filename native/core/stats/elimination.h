#pragma once

#include "core/stats/reduction.h"
#include "core/stats/solution.h"

namespace eigenstat::core {

/// The outputs for a fit's standard errors and covariance. For a dispersion of 1 the covariance is root · rootᵀ +
/// diag(diagonal)², a form whose size is only linear in the number of absorbed columns.
struct Uncertainty {
  VectorView se;
  /// A row for each column of the design. Its first columns are written, one for each kept column that is not absorbed.
  MatrixView root;
  /// Empty if nothing is absorbed. Otherwise one element per design column, non-zero only for kept absorbed columns.
  VectorView diagonal;
};

/// Solves least squares from ReducedRows. As in R, a column is dropped if it is linearly dependent on earlier ones.
class Elimination {
 public:
  /// @param held The value at which each coefficient is fixed, or NaN for one that is estimated.
  Elimination(const ReducedRows& reduction, double tol, std::optional<ConstVectorView> held, const Context& context);

  /// The rank, not counting columns whose coefficients are held fixed.
  Index rank() const;
  /// 0 for a dropped column, and for a held one.
  Vector coefficients() const;
  /// As Solution::report.
  void report(double s, VectorView estimates, const Uncertainty& uncertainty, const Context& context) const;
  /// Writes the sequential sums of squares, with NaN for a dropped column. The absorbed term's total goes to its first
  /// kept column. Returns the residual sum of squares.
  double writeSequentialSquares(VectorView gains, const Context& context) const;

 private:
  void hold(ConstVectorView held, const Context& context);
  /// `rows`, plus one row of weighted means for each of `groups`, which undoes the absorption of those groups.
  Workspace withGroups(ConstMatrixView rows, const Indices& groups, const Context& context) const;
  Indices groupsThatDependOnEarlierColumns(ConstMatrixView factored) const;

  const ReducedRows reduction_;
  const double tol_;
  Vector weights_;
  Workspace means_;
  Workspace rows_;
  /// The norms of the non-absorbed columns before centring within groups, against which the rank is judged.
  Vector lengths_;
  Solution solution_;
};

/// Writes the coefficients and returns the rank. A held coefficient keeps its value. A dropped one is 0, or NaN if
/// `uncertainty` is given. The uncertainty is for a dispersion of 1.
Index solveReduction(ReducedRows reduction, double tol, std::optional<ConstVectorView> held, VectorView coefficients,
                     std::optional<Uncertainty> uncertainty, const Context& context);

/// The sequential sums of squares: see Elimination::writeSequentialSquares.
double sequentialGains(ReducedRows reduction, double tol, VectorView gains, const Context& context);

}  // namespace eigenstat::core
