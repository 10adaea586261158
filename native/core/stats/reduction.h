#pragma once

#include "core/stats/problem.h"

namespace eigenstat::core {

/// A summary of the rows of √w [x y] that is sufficient for least squares, and whose size does not depend on their
/// number. The indicator columns of one term may be absorbed. Their cross-product is diagonal, so eliminating them just
/// subtracts each group's means from the other columns, which keep their order and end with y.
struct ReducedRows {
  Index groups() const { return weights.size; }
  /// The number of columns that are not absorbed, not counting y.
  Index others() const { return within.cols - 1; }
  /// The index in the design of a column that is not absorbed.
  Index columnOf(Index other) const { return other < absorbedAt ? other : other + groups(); }
  void validate() const;

  /// The design's first absorbed column.
  Index absorbedAt;
  /// The total weight of each group; empty where nothing is absorbed.
  VectorView weights;
  /// A column for each group, with the weighted means of the other columns.
  MatrixView means;
  /// A matrix with the same cross-product as the group-centred other columns. It is triangular unless `isWide`.
  MatrixView within;
};

struct ReductionMethod {
  /// Whether to absorb a term, and to treat other large factors as tables of counts instead of dense columns.
  bool isWide;
  /// Whether to take the cross-product, at half the cost of a QR factorisation, if that keeps about eleven digits.
  bool triesCrossProduct;
};

/// Fills `reduction`, whose `within` has min(problem's rows, its own columns) rows. Throws ERR_NOT_FINITE. Returns
/// whether the cross-product was used; if it was too inaccurate, it is not worth trying on similar rows.
bool reduce(const Problem& problem, ReductionMethod method, const ReducedRows& reduction, const Context& context);

/// The same for a design as JavaScript holds it.
bool reduceRows(DesignArrays arrays, ConstVectorView y, std::optional<ConstVectorView> weights, ReductionMethod method,
                ReducedRows reduction, const Context& context);

/// Adds the rows of `later` to `total`, whose `within` is square.
void mergeReductions(ReducedRows total, ReducedRows later, const Context& context);

}  // namespace eigenstat::core
