// Drmač and Veselić, "New fast and accurate Jacobi SVD algorithm" (2008). The order of the rows follows Cox and Higham,
// "Stability of Householder QR factorization for weighted least squares problems" (1998).
#include "core/spectral/jacobi_svd.h"

#include <cmath>
#include <tuple>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/qr.h"
#include "core/dense/vectors.h"
#include "core/spectral/jacobi_start.h"
#include "core/spectral/jacobi_sweeps.h"

namespace eigenstat::core {
namespace {

/// Up to this size, setting up a blocked QR of a square matrix takes longer than the arithmetic.
constexpr Index kLargestTiny = 8;
/// Below this size a second QR costs more than the sweeps that it saves.
constexpr Index kMinForSecondQr = 24;

/// The power of two to scale by. It leaves room for small values, by raising `largest` to at least 2 ^ minExponent,
/// and by never scaling down unless a length could overflow.
double factorFor(double largest, int minExponent) {
  const int exponent = largest > 0 ? std::ilogb(largest) : 0;
  return std::ldexp(1.0, std::min(std::clamp(exponent, minExponent, 960) - exponent, 1022));
}

/// The exchanges, of row k with row result[k] in turn, that bring the largest rows to the top in descending order.
/// The order of the rest does not matter, since none of them becomes a pivot.
Indices exchangesToSortRows(ConstMatrixView a, const Context& context) {
  constexpr Index kRowsPerTask = 2048;
  Vector sizes(a.rows);
  context.quiet().sizedFor(passWork(a)).parallelRanges(a.rows, kRowsPerTask, [&](Index first, Index count) {
    for (Index j = 0; j < a.cols; ++j) {
      const ConstVectorView column = a.col(j);
      for (Index i = first; i < first + count; ++i) sizes[i] = std::max(sizes[i], std::abs(column[i]));
    }
  });
  Indices rows = identityOrder(a.rows);
  std::partial_sort(rows.begin(), rows.begin() + a.cols, rows.end(),
                    [&](Index i, Index k) { return sizes[i] > sizes[k] || (sizes[i] == sizes[k] && i < k); });
  rows.resize(a.cols);
  for (Index k = 0; k < a.cols; ++k) {
    // Earlier exchanges may have moved the row down.
    while (rows[k] < k) rows[k] = rows[rows[k]];
  }
  return rows;
}

/// Writes the transpose of the upper triangle of r.
void transposeTriangle(ConstMatrixView r, MatrixView to, const Context& context) {
  copy(r.topRows(r.cols).transposed(), to, context);
  keepTriangle(to, Triangle::Lower, context);
}

/// The SVD of the upper triangle of r, whose rows descend in size. Each QR of the transpose brings the columns nearer
/// to orthogonal, and exchanges the roles of u and v.
void decomposeTriangle(ConstMatrixView r, VectorView values, MatrixView u, MatrixView v, const Context& context) {
  const Index n = r.cols;
  JacobiSweeps sweeps(n, !u.empty());
  if (n < kMinForSecondQr) {
    transposeTriangle(r, sweeps.matrix(), context);
    setIdentity(sweeps.basis());
    return sweeps.decompose(values, v, u, context);
  }
  const Workspace second(n, n);
  Vector taus(n);
  transposeTriangle(r, second, context);
  factorQr(second, taus, context.part(0, 0.1));
  transposeTriangle(second, sweeps.matrix(), context);
  if (!u.empty()) Reflectors{second, taus}.form(sweeps.basis(), context.part(0.1, 0.15));
  startJacobi(sweeps.matrix(), sweeps.basis(), context.part(0.15, 0.6));
  sweeps.decompose(values, u, v, context.part(0.6, 1));
}

/// Triangularises the transpose by rotations of its columns, with the largest remaining cell as each pivot. The rows
/// stay where they are, since the sweeps do not depend on their order.
void decomposeTiny(ConstMatrixView a, double factor, VectorView values, MatrixView u, MatrixView v,
                   const Context& context) {
  const Index n = a.cols;
  JacobiSweeps sweeps(n, !u.empty());
  const MatrixView x = sweeps.matrix();
  const MatrixView basis = sweeps.basis();
  copyTile(a.transposed(), x);
  for (Index j = 0; j < n; ++j) multiplyBy(factor, x.col(j));
  setIdentity(basis);
  for (Index k = 0; k + 1 < n; ++k) {
    Index row = 0;
    Index col = k;
    for (Index j = k; j < n; ++j) {
      for (Index i = 0; i < n; ++i) {
        if (std::abs(x(i, j)) > std::abs(x(row, col))) std::tie(row, col) = std::pair(i, j);
      }
    }
    for (Index i = 0; i < n; ++i) {
      std::swap(x(i, k), x(i, col));
      if (!basis.empty()) std::swap(basis(i, k), basis(i, col));
    }
    for (Index j = k + 1; j < n; ++j) {
      const Rotation rotation(x(row, k), x(row, j));
      rotation.apply(x.col(k), x.col(j));
      x(row, j) = 0;
      if (!basis.empty()) rotation.apply(basis.col(k), basis.col(j));
    }
  }
  sweeps.decompose(values, v, u, context);
}

void decomposeByQr(MatrixView a, double factor, VectorView values, MatrixView u, MatrixView v, const Context& context) {
  const Index n = a.cols;
  const double share = static_cast<double>(a.rows) / static_cast<double>(a.rows + 6 * n) * (u.empty() ? 1 : 0.5);
  const double end = u.empty() ? 1 : 1 - share;
  const Indices exchanges = exchangesToSortRows(a, context);
  forEachColumn(a, context, [&](Index j) {
    multiplyBy(factor, a.col(j));
    for (Index k = 0; k < n; ++k) std::swap(a(k, j), a(exchanges[k], j));
  });
  Vector taus(n);
  Indices order(n);
  factorPivotedQr(a, taus, order, PivotTies::FirstInPlace, context.part(0, share));

  setIdentity(u);
  const Workspace pivotedV(v.rows, v.cols);
  decomposeTriangle(a, values, u.empty() ? u : u.block(0, 0, n, n), pivotedV, context.part(share, end));
  if (u.empty()) return;
  scatterRows(pivotedV, order, v, context);
  Reflectors{a, taus}.apply(u, context.part(end, 1));
  forEachColumn(u, context, [&](Index j) {
    for (Index k = n - 1; k >= 0; --k) std::swap(u(k, j), u(exchanges[k], j));
  });
}

/// The diagonal of a square triangular matrix; otherwise nothing.
Vector diagonalIfTriangular(ConstMatrixView a) {
  const auto isUpper = [](ConstMatrixView t) {
    for (Index j = 0; j < t.cols; ++j) {
      for (Index i = j + 1; i < t.rows; ++i) {
        if (t(i, j) != 0) return false;
      }
    }
    return true;
  };
  if (a.rows != a.cols || !(isUpper(a) || isUpper(a.transposed()))) return {};
  Vector diagonal(a.rows);
  for (Index k = 0; k < a.rows; ++k) diagonal[k] = a(k, k);
  return diagonal;
}

/// A triangular matrix, such as Kahan's, can have one tiny singular value that is not due to scaling and is lost to
/// rounding. Recover it from the determinant, which is known accurately and is the product of the singular values.
void correctSmallest(const Vector& diagonal, VectorView values) {
  const Index last = values.size - 1;
  if (last == 0 || values[last - 1] == 0) return;
  double fraction = 1;
  long exponent = 0;
  for (Index k = 0; k <= last; ++k) {
    int ofCell, ofValue, ofProduct;
    const double cell = std::frexp(std::abs(diagonal[k]), &ofCell);
    fraction = std::frexp(fraction * cell / std::frexp(k < last ? values[k] : 1, &ofValue), &ofProduct);
    exponent += ofCell - ofValue + ofProduct;
  }
  const double smallest = std::scalbln(fraction, exponent);
  const double change = std::abs(smallest - values[last]);
  const double rounding = 4 * static_cast<double>(values.size) * kEpsilon;
  if (change > rounding * smallest && change < rounding * values[0] && smallest <= values[last - 1]) {
    values[last] = smallest;
  }
}

}  // namespace

void jacobiSvd(MatrixView a, double largest, VectorView values, MatrixView u, MatrixView v, const Context& context) {
  const bool isTiny = a.rows == a.cols && a.rows <= kLargestTiny;
  // Scale up for QR, which is fastest when few products underflow; less for a tiny matrix, so that the sweeps need not
  // rescale its columns.
  const double factor = factorFor(largest, isTiny ? 32 : 400);
  const Vector diagonal = diagonalIfTriangular(a);
  if (isTiny) {
    decomposeTiny(a, factor, values, u, v, context);
  } else {
    decomposeByQr(a, factor, values, u, v, context);
  }
  divideBy(factor, values);
  requireNoOverflow(asColumn(values), context);
  if (!diagonal.empty()) correctSmallest(diagonal, values);
}

}  // namespace eigenstat::core
