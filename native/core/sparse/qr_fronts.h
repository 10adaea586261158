#pragma once

#include "core/sparse/supernodes.h"

namespace eigenstat::core::sparse {

/// The R of the independent columns of a matrix.
template <template <class> class Array>
struct QrTriangle {
  template <class Self>
  static auto members(Self& self) {
    return std::tie(self.columns, self.transposed, self.pivots);
  }

  operator QrTriangle<Borrowed>() const { return {columns, transposed, pivots}; }

  /// Which columns those are, in R's order.
  Array<Int> columns;
  /// Rᵀ, without its diagonal.
  CompressedColumns<Array> transposed;
  Array<double> pivots;
};

/// Factors a, given the `forest` of aᵀa. A column is left out if it is `excluded`, or if its residual on the earlier
/// columns has a norm of at most `tolerance`.
QrTriangle<Owned> triangularise(const Compressed& a, const Forest& forest, double tolerance,
                                const std::vector<bool>& excluded, const Context& context);

}  // namespace eigenstat::core::sparse
