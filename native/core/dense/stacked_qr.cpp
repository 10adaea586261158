// The inner step of TSQR. Reflector j is axis j of the triangle on top of column j of the tile. Four are applied at
// once, in registers, which makes a quarter of the passes over the tile that single reflectors would.
#include "core/dense/stacked_qr.h"

#include <algorithm>

#include "core/dense/column_group.h"
#include "core/dense/householder.h"
#include "core/dense/matrix_vector.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;
using namespace column_group;

namespace {

/// columns += tails · weights
template <Index Cols>
EIGEN_ALWAYS_INLINE void addTails(ConstMatrixView tails, const Coefficients<Cols>& weights, double* columns) {
  const Index stride = tails.colStride;
  const Index whole = wholePackets(tails.rows);
  Packet factors[kGroup][Cols];
  for (Index g = 0; g < kGroup; ++g) {
    for (Index k = 0; k < Cols; ++k) factors[g][k] = broadcast(weights[g][k]);
  }
  for (Index i = 0; i < whole; i += kLanes) {
    Packet cells[Cols];
    for (Index k = 0; k < Cols; ++k) cells[k] = load(columns + k * stride + i);
    for (Index g = 0; g < kGroup; ++g) {
      const Packet along = load(tails.data + g * stride + i);
      for (Index k = 0; k < Cols; ++k) cells[k] = pmadd(along, factors[g][k], cells[k]);
    }
    for (Index k = 0; k < Cols; ++k) store(columns + k * stride + i, cells[k]);
  }
  for (Index i = whole; i < tails.rows; ++i) {
    for (Index g = 0; g < kGroup; ++g) {
      for (Index k = 0; k < Cols; ++k) columns[k * stride + i] += tails.data[g * stride + i] * weights[g][k];
    }
  }
}

/// kGroup reflectors in a row.
struct Group {
  /// `heads` are the columns' cells in the group's rows of the triangle.
  template <Index Cols>
  void reflect(MatrixView heads, double* columns) const {
    Coefficients<Cols> weights;
    project<Cols>(tails, columns, weights);
    for (Index g = 0; g < kGroup; ++g) {
      for (Index k = 0; k < Cols; ++k) {
        // A reflector sees the columns as the earlier ones have left them.
        double dot = weights[g][k] + heads(g, k);
        for (Index earlier = 0; earlier < g; ++earlier) dot += overlaps[g][earlier] * weights[earlier][k];
        weights[g][k] = -taus[g] * dot;
        heads(g, k) += weights[g][k];
      }
    }
    addTails<Cols>(tails, weights, columns);
  }

  ConstMatrixView tails;
  double taus[kGroup];
  /// tailsᵀ tails
  Coefficients<kGroup> overlaps;
};

}  // namespace

void factorStacked(MatrixView r, MatrixView tile, Lookahead ahead) {
  for (Index first = 0; first < r.cols; first += kGroup) {
    const Index end = std::min(first + kGroup, r.cols);
    Group group;
    for (Index j = first; j < end; ++j) {
      ahead.advance();
      const double tau = group.taus[j - first] = makeReflector(r(j, j), tile.col(j));
      reflectColumns(tau, tile.col(j), r.block(j, j + 1, 1, end - j - 1), tile.middleCols(j + 1, end - j - 1));
    }
    if (end == r.cols) return;
    group.tails = tile.middleCols(first, kGroup);
    project<kGroup>(group.tails, group.tails.data, group.overlaps);
    Index j = end;
    for (; j + kColumnsAtOnce <= r.cols; j += kColumnsAtOnce) {
      ahead.advance();
      group.reflect<kColumnsAtOnce>(r.corner(first, j), tile.at(0, j));
    }
    for (; j < r.cols; ++j) group.reflect<1>(r.corner(first, j), tile.at(0, j));
  }
}

}  // namespace eigenstat::core
