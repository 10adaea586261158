// The inner step of TSQR. Reflector j is axis j of the triangle on top of column j of the tile. A group of them is
// applied at once, in registers, as I + V F Vᵀ: Schreiber and Van Loan, "A storage-efficient WY representation for
// products of Householder transformations" (1989).
#include "core/dense/stacked_qr.h"

#include <cmath>

#include "core/dense/householder.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/padded_tile.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {

using namespace padded_tile;

namespace {

using Factor = Eigen::Matrix<double, kGroup, kGroup>;

/// Runs add(i, sums) over the packets of a column, and returns the totals of its four sums. Even and odd packets use
/// separate accumulators, to hide the latency of addition.
template <class Add>
EIGEN_ALWAYS_INLINE Quad sumOverRows(Index rows, const Add& add) {
  const Packet zero = broadcast(0);
  Packet even[kGroup] = {zero, zero, zero, zero};
  Packet odd[kGroup] = {zero, zero, zero, zero};
  for (Index i = 0; i < rows; i += kRowGrain) {
    add(i, even);
    add(i + kLanes, odd);
  }
  return sumsOf(even[0] + odd[0], even[1] + odd[1], even[2] + odd[2], even[3] + odd[3]);
}

/// The products of column J of a panel with each of its Width columns.
template <Index Width, Index J>
Quad productsWith(ConstMatrixView panel) {
  return sumOverRows(panel.rows, [&](Index i, Packet* sums) {
    const double* const row = panel.data + i;
    for (Index k = 0; k < Width; ++k)
      sums[k] = pmadd(load(row + J * panel.colStride), load(row + k * panel.colStride), sums[k]);
  });
}

/// In one pass, scales column J, adds its multiples to the later columns, and gives productsWith column J + 1.
template <Index Width, Index J>
EIGEN_ALWAYS_INLINE Quad eliminate(MatrixView panel, double scale, const Quad& weights) {
  Packet factors[Width];
  for (Index k = J; k < Width; ++k) factors[k] = broadcast(k == J ? scale : weights[k]);
  return sumOverRows(panel.rows, [&](Index i, Packet* sums) {
    double* const row = panel.data + i;
    Packet cells[Width];
    for (Index k = 0; k < Width; ++k) cells[k] = load(row + k * panel.colStride);
    cells[J] *= factors[J];
    for (Index k = J + 1; k < Width; ++k) cells[k] = pmadd(cells[J], factors[k], cells[k]);
    for (Index k = J; k < Width; ++k) store(row + k * panel.colStride, cells[k]);
    if constexpr (J + 1 < Width) {
      for (Index k = 0; k < Width; ++k) sums[k] = pmadd(cells[J + 1], cells[k], sums[k]);
    }
  });
}

/// Makes the panel's reflectors from J on, and their columns of `factor`. `products` are those with column J.
template <Index Width, Index J>
EIGEN_ALWAYS_INLINE void factorPanel(MatrixView r, MatrixView panel, Quad products, Factor& factor) {
  const double head = r(J, J);
  const double squares = head * head + products[J];
  bool inRange = isSafeSumOfSquares(squares);
  for (Index k = 0; k < Width; ++k) inRange &= isSafeSumOfSquares(std::abs(products[k]));
  double tau;
  Quad next;
  if (inRange) {
    const double image = head >= 0 ? -std::sqrt(squares) : std::sqrt(squares);
    const double scale = 1 / (head - image);
    tau = (image - head) / image;
    r(J, J) = image;
    products *= scale;
    Quad weights;
    for (Index k = J + 1; k < Width; ++k) {
      weights[k] = -tau * (products[k] + r(J, k));
      r(J, k) += weights[k];
    }
    next = eliminate<Width, J>(panel, scale, weights);
  } else {
    // A product may have overflowed or underflowed, so the column is scaled before they are taken.
    tau = makeReflector(r(J, J), panel.col(J));
    products = productsWith<Width, J>(panel);
    reflectColumns(tau, panel.col(J), r.block(J, J + 1, 1, Width - J - 1), panel.middleCols(J + 1, Width - J - 1));
    if constexpr (J + 1 < Width) next = productsWith<Width, J + 1>(panel);
  }
  for (Index k = 0; k < J; ++k) factor.col(J) -= (tau * products[k]) * factor.col(k);
  factor(J, J) = -tau;
  if constexpr (J + 1 < Width) factorPanel<Width, J + 1>(r, panel, next, factor);
}

/// Factorises a group's columns, or the fewer that are left, and gives their F.
template <Index Width = kGroup>
Factor factorGroup(MatrixView r, MatrixView panel) {
  if constexpr (Width > 1) {
    if (panel.cols < Width) return factorGroup<Width - 1>(r, panel);
  }
  Factor factor = Factor::Zero();
  factorPanel<Width, 0>(r, panel, productsWith<Width, 0>(panel), factor);
  return factor;
}

/// Multiplies `heads`, which has kGroup rows, stacked on `body` by I + V · factor · Vᵀ, where V is I on top of `tails`.
void reflect(ConstMatrixView tails, const Factor& factor, MatrixView heads, MatrixView body, Lookahead& ahead) {
  forEachBlock(0, body.cols, [&](auto width, Index j) {
    Quad weights[width()];
    project<width()>(tails, body.at(0, j), ahead.take(tails.data), weights);
    for (Index k = 0; k < width(); ++k) {
      Eigen::Map<Quad> head(heads.at(0, j + k));
      weights[k] = factor * (weights[k] + head);
      head += weights[k];
    }
    addGroup<width()>(tails, weights, ahead.take(tails.data), body.at(0, j));
  });
}

}  // namespace

Index stackedFactorCount(Index cols) { return roundUp(cols, kGroup) * kGroup; }

void factorStacked(MatrixView r, MatrixView tile, double* factors, Lookahead ahead) {
  ahead.spreadOver(r.cols * (r.cols - kGroup) / (kGroup * kBlock), tile.rows / kLanes);
  for (Index first = 0; first < r.cols; first += kGroup) {
    const Index end = std::min(first + kGroup, r.cols);
    const MatrixView panel = tile.middleCols(first, end - first);
    const Factor factor = factorGroup(r.corner(first, first), panel);
    if (factors) Factor::Map(factors + first * kGroup) = factor;
    if (end < r.cols) reflect(panel, factor.transpose(), r.corner(first, end), tile.corner(0, end), ahead);
  }
}

void applyStacked(ConstMatrixView tails, const double* factors, MatrixView top, MatrixView tile, Lookahead ahead) {
  ahead.spreadOver(2 * ceilDiv(tails.cols, kGroup) * (tile.cols / kBlock), tile.rows / kLanes);
  for (Index first = roundUp(tails.cols, kGroup) - kGroup; first >= 0; first -= kGroup) {
    reflect(tails.middleCols(first, kGroup), Factor::Map(factors + first * kGroup), top.corner(first, 0), tile, ahead);
  }
}

}  // namespace eigenstat::core
