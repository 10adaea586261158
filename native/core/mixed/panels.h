#pragma once

#include "core/sparse/supernodes.h"

namespace eigenstat::core::mixed {

/// A symmetric matrix in the panels of its Cholesky factor, which is refilled and factored in place again and again.
/// One panel makes it dense. Rows and columns count in the order of elimination.
class Panels {
 public:
  explicit Panels(const sparse::Supernodes<sparse::Owned>& nodes);

  /// Calls visit(k, cell) for each of the ascending `rows` of a column, from its diagonal down, with the cell's index.
  template <class Visit>
  void forCells(Index column, ConstIndexView rows, const Visit& visit) const {
    const sparse::Node node = forest_[nodeOf_[column]];
    const Index top = node.offset + (column - node.first) * node.height();
    const ConstIndexView below = node.below;
    if (below.size == 0 || below[below.size - 1] == node.first + node.height() - 1) {
      for (Index k = 0; k < rows.size; ++k) visit(k, top - node.first + rows[k]);
      return;
    }
    Index k = 0;
    for (; k < rows.size && rows[k] < node.first + node.width; ++k) visit(k, top - node.first + rows[k]);
    for (const std::int32_t* found = below.data; k < rows.size; ++k, ++found) {
      if (*found != rows[k]) found = std::lower_bound(found, below.end(), rows[k]);
      visit(k, top + node.width + (found - below.data));
    }
  }

  /// For a row at or below the column.
  Index cellAt(Index row, Index column) const;
  /// Sets a column to 0, from its diagonal down.
  void clear(Index column);

  /// Overwrites `cells` with the unit triangle L and the diagonal D of L D Lᵀ. False unless it is positive definite.
  bool factor(const Context& context);
  /// Solves for each row of the column-major x.
  void solve(MatrixView x, const Context& context) const;
  /// Fills `inverse` with the cells of L⁻ᵀ diag(`diagonal`) L⁻¹ that the panels have room for.
  void invert(ConstVectorView diagonal, const Context& context);

  /// The operations of a factorisation.
  double work() const { return work_; }

  const Workspace cells;
  Workspace inverse;

 private:
  /// Calls visit(j, top, places) for each row j below a node. As a column it begins at cell `top`, and has the rows
  /// from j down at places[j], places[j + 1], …
  template <class Visit>
  void forColumnsBelow(const sparse::Node& node, Indices& places, const Visit& visit) const;

  const sparse::Forest forest_;
  Indices nodeOf_;
  Index maxBelow_ = 0;
  /// Of the nodes that have rows below them.
  Index maxHeight_ = 0;
  double work_ = 0;
};

}  // namespace eigenstat::core::mixed
