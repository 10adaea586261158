#pragma once

#include "core/sparse/eigen_lu.h"
#include "core/sparse/scaling.h"

namespace eigenstat::core::sparse {

template <template <class> class Array>
struct LuAnalysis {
  template <class Self>
  static auto members(Self& self) {
    return std::tie(self.favoursDiagonal, self.order);
  }

  /// Whether the order assumes pivots from the diagonal, which gives much less fill.
  bool favoursDiagonal = false;
  Array<Int> order;
};

template <template <class> class Array>
struct LuFactors {
  template <class Self>
  static auto members(Self& self) {
    return std::tie(self.logAbsDeterminant, self.order, self.triangles, self.scaled);
  }

  double logAbsDeterminant = 0;
  /// `triangles` are those of the scaled matrix, with its rows and columns in this order.
  Array<Int> order;
  Triangles<Array> triangles;
  ScaledMatrix<Array> scaled;
};

LuAnalysis<Owned> analyseLu(SparseView a, const Context& context);

/// Throws ERR_SINGULAR.
LuFactors<Owned> factorLu(SparseView a, LuAnalysis<Borrowed> analysis, const Context& context);

void solveLu(LuFactors<Borrowed> factors, ConstMatrixView b, MatrixView x, const Context& context);

}  // namespace eigenstat::core::sparse
