#pragma once

#include <optional>

#include "core/sparse/supernodes.h"

namespace eigenstat::core::sparse {

template <class T>
StridedView<T> panelOf(const Node& node, Span<T> cells) {
  return {cells.data + node.offset, node.height(), node.width};
}

/// Solves with the factors of P A Pᵀ = L D Lᵀ. Large ones are walked by subtrees, side by side.
class Substitution {
 public:
  Substitution(const Forest& forest, ConstVectorView cells);

  /// x ← A⁻¹ x
  void solve(VectorView x, const Context& context) const;

 private:
  void solveInParts(Vector& y, double* front, const Context& context) const;
  /// Calls add(row, amount) with what the node gives to each row below it.
  template <class Add>
  void forward(Index s, Vector& y, double* front, const Add& add) const;
  void back(Index s, Vector& y, double* front) const;

  const Forest& forest_;
  const ConstVectorView cells_;
  Index tallest_ = 0;
  /// Absent where one walk over all the nodes is quicker.
  std::optional<Groups> parts_;
  /// The columns of the nodes at the top, and each column's place among them, or −1.
  Indices topColumns_;
  Indices placeInTop_;
};

}  // namespace eigenstat::core::sparse
