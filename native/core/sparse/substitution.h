#pragma once

#include <optional>

#include "core/sparse/supernodes.h"

namespace eigenstat::core::sparse {

template <class T>
StridedView<T> panelOf(const Node& node, Span<T> cells) {
  return {cells.data + node.offset, node.height(), node.width};
}

/// Solves with the factors of P A Pᵀ = L D Lᵀ. For large factors, independent subtrees run in parallel.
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
  /// The nodes grouped by Forest::divide. Absent if one serial pass over all the nodes is faster.
  std::optional<Groups> parts_;
  /// The columns of the nodes at the top, and each column's place among them, or −1.
  Indices topColumns_;
  Indices placeInTop_;
};

}  // namespace eigenstat::core::sparse
