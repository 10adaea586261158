#pragma once

#include "core/sparse/scaling.h"
#include "core/sparse/supernodes.h"

// P A Pᵀ = L D Lᵀ for a symmetric matrix or one triangle of it, where P is chosen from the pattern alone. The cells
// hold each supernode's panel of the unit triangle L, with D on its diagonal.
namespace eigenstat::core::sparse {

Supernodes<Owned> analyseCholesky(SparseView a, const Context& context);

template <template <class> class Array>
struct CholeskyFactors {
  template <class Self>
  static auto members(Self& self) {
    return std::tie(self.logAbsDeterminant, self.d, self.scaled, self.otherNodes, self.otherCells);
  }

  double logAbsDeterminant = 0;
  /// In the user's units.
  Array<double> d;
  ScaledMatrix<Array> scaled;
  /// Empty unless the analysed order met a bad pivot and Eigen's order did not. They then replace the nodes and cells.
  Supernodes<Array> otherNodes;
  Array<double> otherCells;
};

/// Throws ERR_SINGULAR, and ERR_NOT_POSITIVE_DEFINITE for a matrix that must be `definite` or that needs pivoting.
CholeskyFactors<Owned> factorCholesky(SparseView a, Supernodes<Borrowed> nodes, bool definite, VectorView cells,
                                      const Context& context);

void solveCholesky(Supernodes<Borrowed> nodes, CholeskyFactors<Borrowed> factors, ConstVectorView cells,
                   ConstMatrixView b, MatrixView x, const Context& context);

}  // namespace eigenstat::core::sparse
