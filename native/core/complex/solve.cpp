// Writing each cell p + qi as the block [p −q; q p] gives a real system with the same singular values, each twice. Its
// solution, exact or least-squares or shortest, is the complex one interleaved.
#include "core/complex/solve.h"

#include <cmath>

#include "core/complex/interleaved.h"
#include "core/complex/square_solve.h"
#include "core/dense/copy.h"
#include "core/dense/householder.h"
#include "core/dense/qr_entry.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// The shortest least-squares solution, by a complete orthogonal decomposition. Gives the rank.
Index solveMinimumNorm(ConstMatrixView a, ConstMatrixView b, MatrixView x, const Context& context) {
  const Index most = std::min(a.rows, a.cols);
  const Workspace packed(a.rows, a.cols);
  const Workspace rowPacked(a.cols, most);
  Vector taus(most);
  Vector rowTaus(most);
  Indices order(a.cols);
  const double threshold = kEpsilon * static_cast<double>(std::max(a.rows, a.cols));
  const Index rank = completeOrthogonal(a, threshold, packed, taus, order, rowPacked, rowTaus, context);

  const Workspace rotated = copyOf(b, context);
  Reflectors{packed, taus}.applyTransposed(rotated, context);
  const Workspace pivoted(a.cols, b.cols);
  fill(pivoted, 0);
  copy(rotated.topRows(rank), pivoted.topRows(rank), context);
  if (rank == a.cols) {
    solveTriangular(packed.topRows(rank), Triangle::Upper, Diagonal::Stored, pivoted, context);
  } else {
    solveTriangular(rowPacked.block(0, 0, rank, rank).transposed(), Triangle::Lower, Diagonal::Stored,
                    pivoted.topRows(rank), context);
    Reflectors{rowPacked.leftCols(rank), ConstVectorView(rowTaus).head(rank)}.apply(pivoted, context);
  }
  scatterRows(pivoted, order, x, context);
  return rank;
}

/// Scales each column exactly, so that its largest magnitude is near 1, and gives the factors.
Vector normaliseColumns(MatrixView a, const Context& context) {
  Vector factors = columnMaxima(a, context);
  forEachColumn(a, context, [&](Index j) { multiplyBy(factors[j] = normalisingFactor(factors[j]), a.col(j)); });
  return factors;
}

/// Solves after equilibrating a tall matrix's columns, or a wide one's rows, so that their units do not decide the
/// rank. At full rank that does not change the solution. Returns false if the rank is not full.
bool solveAtFullRank(ConstMatrixView a, ConstMatrixView b, MatrixView x, const Context& context) {
  const bool isTall = a.rows > a.cols;
  const Workspace even = copyOf(isTall ? a : a.transposed(), context);
  const Vector factors = normaliseColumns(even, context);
  const auto scaleRows = [&](MatrixView m) {
    forEachColumn(m, context, [&](Index j) { multiplyEach(factors, m.col(j)); });
  };
  if (isTall) {
    if (solveMinimumNorm(even, b, x, context) < a.cols) return false;
    scaleRows(x);
    return true;
  }
  const Workspace scaled = copyOf(b, context);
  scaleRows(scaled);
  return solveMinimumNorm(even.transposed(), scaled, x, context) == a.rows;
}

}  // namespace

void solveComplex(ConstMatrixView a, ConstMatrixView b, MatrixView x, const Context& context) {
  expect(!realParts(a).empty(), "a matrix that is not empty");
  expectShape(b, a.rows, b.cols);
  expectColumnMajor(x, 2 * a.cols, b.cols);
  const Workspace real(a.rows, 2 * a.cols);
  const int shiftOfA = std::ilogb(loadNormalised(a, evenColumns(real), context));
  const Workspace sides = copyOf(b, context);
  requireFiniteParts(sides, "b", context);
  const Vector factors = normaliseColumns(sides, context);

  if (real.rows == real.cols) {
    solveSquareComplex(real, sides, context);
    copy(sides, x, context);
  } else if (b.cols > 0) {
    forEachColumn(a, context, [&](Index j) { timesImaginaryUnit(real.col(2 * j), real.col(2 * j + 1)); });
    if (!solveAtFullRank(real, sides, x, context)) solveMinimumNorm(real, sides, x, context);
  }
  forEachColumn(x, context, [&](Index j) {
    const int shift = shiftOfA - std::ilogb(factors[j]);
    for (double& part : x.col(j)) part = std::ldexp(part, shift);
  });
  requireNoOverflow(x, context);
}

}  // namespace eigenstat::core
