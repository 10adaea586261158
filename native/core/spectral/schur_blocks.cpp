// The exchange follows Bai and Demmel, "On swapping diagonal blocks in real Schur form" (1993).
#include "core/spectral/schur_blocks.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

/// A block's eigenvalues are its last diagonal cell + half ± root, where the root may be imaginary.
struct Quadratic {
  Quadratic(ConstMatrixView t, Index i) : half((t(i, i) - t(i + 1, i + 1)) / 2) {
    const double factor = normalisingFactor(std::max({std::abs(half), std::abs(t(i + 1, i)), std::abs(t(i, i + 1))}));
    const double discriminant = (half * factor) * (half * factor) + (t(i + 1, i) * factor) * (t(i, i + 1) * factor);
    root = std::sqrt(std::abs(discriminant)) / factor;
    isReal = discriminant >= 0 || root == 0;
  }

  /// The larger of half ± root, which has no cancellation.
  double larger() const { return half + std::copysign(root, half); }

  double half;
  double root;
  bool isReal;
};

/// Solves N equations, each a row that ends in its right-hand side, with complete pivoting.
template <int N>
void solveSmall(double (&rows)[N][N + 1], double minPivot, double (&x)[N]) {
  int unknowns[N];
  for (int k = 0; k < N; ++k) unknowns[k] = k;
  for (int k = 0; k < N; ++k) {
    int row = k;
    int col = k;
    double largest = 0;
    for (int i = k; i < N; ++i) {
      for (int j = k; j < N; ++j) {
        if (std::abs(rows[i][j]) > largest) std::tie(largest, row, col) = std::tuple(std::abs(rows[i][j]), i, j);
      }
    }
    std::swap(rows[k], rows[row]);
    std::swap(unknowns[k], unknowns[col]);
    for (int i = 0; i < N; ++i) std::swap(rows[i][k], rows[i][col]);
    if (largest < minPivot) rows[k][k] = minPivot;
    for (int i = k + 1; i < N; ++i) {
      const double ratio = rows[i][k] / rows[k][k];
      for (int j = k + 1; j <= N; ++j) rows[i][j] -= ratio * rows[k][j];
    }
  }
  for (int k = N - 1; k >= 0; --k) {
    for (int j = k + 1; j < N; ++j) rows[k][N] -= rows[k][j] * x[unknowns[j]];
    x[unknowns[k]] = rows[k][N] / rows[k][k];
  }
}

/// For `pair` = (A C; 0 B), the columns of (X; I) with A X − X B = −C span the invariant subspace of B's eigenvalues.
/// Writes an orthogonal matrix whose leading columns span it too.
template <int Upper, int Lower>
void findExchange(ConstMatrixView pair, MatrixView q) {
  constexpr int kUnknowns = Upper * Lower;
  double equations[kUnknowns][kUnknowns + 1] = {};
  double largest = 0;
  for (int j = 0; j < Lower; ++j) {
    for (int i = 0; i < Upper; ++i) {
      auto& equation = equations[j * Upper + i];
      for (int k = 0; k < Upper; ++k) equation[j * Upper + k] += pair(i, k);
      for (int k = 0; k < Lower; ++k) equation[k * Upper + i] -= pair(Upper + k, Upper + j);
      for (int k = 0; k < kUnknowns; ++k) largest = std::max(largest, std::abs(equation[k]));
      equation[kUnknowns] = -pair(i, Upper + j);
    }
  }
  double x[kUnknowns];
  solveSmall(equations, std::max(kEpsilon * largest, 1e-100), x);

  // Each row of (X; I) is followed by a row of the identity, which the rotations turn into a column of q.
  constexpr int kSize = Upper + Lower;
  double rows[kSize][Lower + kSize] = {};
  for (int i = 0; i < kSize; ++i) {
    for (int j = 0; j < Lower; ++j) rows[i][j] = i < Upper ? x[j * Upper + i] : i - Upper == j;
    rows[i][Lower + i] = 1;
  }
  for (int j = 0; j < Lower; ++j) {
    for (int i = Upper + j; i > j; --i) {
      Rotation(rows[i - 1][j], rows[i][j]).apply({rows[i - 1], Lower + kSize}, {rows[i], Lower + kSize});
    }
  }
  for (int j = 0; j < kSize; ++j) std::copy_n(rows[j] + Lower, kSize, q.at(0, j));
}

/// a ← a q, where `a` has N columns and any layout, and q is column-major.
template <int N>
void mixColumns(MatrixView a, const double* q) {
  const Index whole = a.rowStride == 1 ? wholePackets(a.rows) : 0;
  for (Index i = 0; i < whole; i += kLanes) {
    Packet old[N];
    for (int k = 0; k < N; ++k) old[k] = load(a.data + k * a.colStride + i);
    for (int j = 0; j < N; ++j) {
      Packet sum = old[0] * broadcast(q[j * N]);
      for (int k = 1; k < N; ++k) sum = pmadd(old[k], broadcast(q[j * N + k]), sum);
      store(a.data + j * a.colStride + i, sum);
    }
  }
  for (Index i = whole; i < a.rows; ++i) {
    double sums[N] = {};
    for (int k = 0; k < N; ++k) {
      for (int j = 0; j < N; ++j) sums[j] += a(i, k) * q[j * N + k];
    }
    for (int j = 0; j < N; ++j) a(i, j) = sums[j];
  }
}

template <int Upper, int Lower>
bool swapSized(MatrixView t, MatrixView basis, Index at) {
  constexpr int kSize = Upper + Lower;
  const MatrixView pair = t.block(at, at, kSize, kSize);
  double q[kSize * kSize];
  findExchange<Upper, Lower>(pair, {q, kSize, kSize});

  double cells[kSize * kSize];
  const MatrixView swapped(cells, kSize, kSize);
  for (int j = 0; j < kSize; ++j) std::copy_n(pair.at(0, j), kSize, swapped.at(0, j));
  const double tolerance = 10 * kEpsilon * maxAbs({cells, kSize * kSize});
  mixColumns<kSize>(swapped, q);
  mixColumns<kSize>(swapped.transposed(), q);
  // These cells are known exactly, so the computed ones show whether the exchange is accurate.
  bool isAccurate = true;
  const auto replace = [&](double& cell, double exact) {
    isAccurate = isAccurate && std::abs(cell - exact) <= tolerance;
    cell = exact;
  };
  for (int j = 0; j < Lower; ++j) {
    for (int i = Lower; i < kSize; ++i) replace(swapped(i, j), 0);
  }
  if (Upper == 1) replace(swapped(Lower, Lower), pair(0, 0));
  if (Lower == 1) replace(swapped(0, 0), pair(Upper, Upper));
  if (!isAccurate) return false;

  for (int j = 0; j < kSize; ++j) std::copy_n(swapped.at(0, j), kSize, pair.at(0, j));
  mixColumns<kSize>(t.block(0, at, at, kSize), q);
  mixColumns<kSize>(t.corner(at, at + kSize).topRows(kSize).transposed(), q);
  mixColumns<kSize>(basis.middleCols(at, kSize), q);
  return true;
}

}  // namespace

void transformAround(MatrixView a, Interval block, ConstMatrixView q, const Context& context) {
  const MatrixView above = a.block(0, block.first, block.first, block.size());
  const MatrixView beside = a.corner(block.first, block.end).topRows(block.size());
  if (!above.empty()) multiply(copyOf(above, context), q, above, context);
  if (!beside.empty()) multiply(q.transposed(), copyOf(beside, context), beside, context);
}

ValuePair blockValues(ConstMatrixView t, Index i) {
  const Quadratic quadratic(t, i);
  const double last = t(i + 1, i + 1);
  if (!quadratic.isReal) return {last + quadratic.half, last + quadratic.half, quadratic.root};
  const double larger = quadratic.larger();
  return {last + larger, larger == 0 ? last : last - t(i, i + 1) / larger * t(i + 1, i), 0};
}

void splitIfReal(MatrixView t, MatrixView basis, Index i) {
  const Quadratic quadratic(t, i);
  if (!quadratic.isReal) return;
  const Rotation rotation(quadratic.larger(), t(i + 1, i));
  const double q[] = {rotation.c, rotation.s, -rotation.s, rotation.c};
  mixColumns<2>(t.corner(i, i).topRows(2).transposed(), q);
  rotation.apply(t.col(i).head(i + 2), t.col(i + 1));
  rotation.apply(basis.col(i), basis.col(i + 1));
  t(i + 1, i) = 0;
}

bool swapBlocks(MatrixView t, MatrixView basis, Index i, Index upper, Index lower) {
  if (upper == 1) return lower == 1 ? swapSized<1, 1>(t, basis, i) : swapSized<1, 2>(t, basis, i);
  return lower == 1 ? swapSized<2, 1>(t, basis, i) : swapSized<2, 2>(t, basis, i);
}

}  // namespace eigenstat::core
