#include "core/sparse/scaling.h"

#include "core/dense/input.h"
#include "core/dense/vectors.h"

namespace eigenstat::core::sparse {
namespace {

/// Divides each row's and column's scale by its largest entry to the power 1 / divisor; a divisor of 0 leaves them
/// alone. Returns whether any scale changed.
bool sweep(Scaled& scaled, Int rowDivisor, Int colDivisor) {
  const Compressed& a = scaled.matrix;
  Indices inRow = filled<Int>(a.rows, kExponentOfZero);
  Indices inColumn = filled<Int>(a.cols);
  for (Index j = 0; j < a.cols; ++j) {
    const Int ofColumn = scaled.colExponents[j];
    Int largest = kExponentOfZero;
    forEntries(a, j, [&](Index i, double value) {
      if (value == 0) return;
      const Int exponent = static_cast<Int>(exponentOf(value)) + scaled.rowExponents[i] + ofColumn;
      inRow[i] = std::max(inRow[i], exponent);
      largest = std::max(largest, exponent);
    });
    inColumn[j] = largest;
  }
  bool changed = false;
  const auto lower = [&](Indices& exponents, const Indices& largest, Int divisor) {
    for (Index i = 0; divisor != 0 && i < sizeOf(exponents); ++i) {
      const Int step = largest[i] == kExponentOfZero ? 0 : largest[i] / divisor;
      exponents[i] -= step;
      changed |= step != 0;
    }
  };
  lower(scaled.rowExponents, inRow, rowDivisor);
  lower(scaled.colExponents, inColumn, colDivisor);
  return changed;
}

/// The power of two by which to scale a right-hand side with this largest exponent. A large one is scaled down only
/// enough to keep the solution from overflowing, so that its small elements do not underflow.
Index shiftFor(Index largest) {
  constexpr Index kHighest = 850;
  return largest < kExponentOfZero / 2 ? 0 : std::clamp<Index>(largest, 0, kHighest) - largest;
}

}  // namespace

Scaled equilibrate(Compressed a, Scaling scaling) {
  Scaled scaled{{}, Indices(a.rows), Indices(a.cols)};
  scaled.matrix = std::move(a);
  if (scaling == Scaling::Balanced) {
    // Ruiz, "A scaling algorithm to equilibrate both rows and columns norms in matrices" (2001). Each sweep about
    // halves the exponents.
    constexpr int kMaxSweeps = 24;
    for (int count = 0; count < kMaxSweeps && sweep(scaled, 2, 2);) ++count;
  } else {
    const Int rowsFirst = scaling == Scaling::RowsFirst;
    sweep(scaled, rowsFirst, 1 - rowsFirst);
    sweep(scaled, 1 - rowsFirst, rowsFirst);
  }
  Compressed& matrix = scaled.matrix;
  for (Index j = 0; j < matrix.cols; ++j) {
    for (Index k = matrix.starts[j]; k < matrix.starts[j + 1]; ++k) {
      matrix.values[k] = timesPower(matrix.values[k], scaled.rowExponents[matrix.indices[k]] + scaled.colExponents[j]);
    }
  }
  return scaled;
}

Scaled normaliseColumns(Compressed a) {
  Indices exponents(a.cols);
  for (Index j = 0; j < a.cols; ++j) {
    const VectorView column(a.values.data() + a.starts[j], a.starts[j + 1] - a.starts[j]);
    const auto divideNear = [&](double size) {
      if (size == 0) return;
      exponents[j] -= static_cast<Int>(exponentOf(size));
      for (double& value : column) value = timesPower(value, -exponentOf(size));
    };
    // Scale by the largest entry first, since the norm itself could overflow.
    divideNear(maxAbs(column));
    divideNear(norm(column));
  }
  return {std::move(a), {}, std::move(exponents)};
}

double logAbsDeterminant(const Scaled& scaled, ConstVectorView pivots) {
  double product = 1;
  Index exponent = 0;
  for (Index j = 0; j < pivots.size; ++j) {
    product *= std::abs(pivots[j]);
    const Index taken = exponentOf(product);
    product = timesPower(product, -taken);
    exponent += taken - scaled.rowExponents[j] - scaled.colExponents[j];
  }
  // Take a single logarithm where possible, since a sum of two would cancel for a determinant near 1.
  if (std::abs(exponent) < 1000) return std::log(timesPower(product, exponent));
  return std::log(product) + static_cast<double>(exponent) * std::log(2.0);
}

void solveColumns(const ScaledView& scaled, ConstMatrixView b, MatrixView x, double work, const ScaledSolve& solve,
                  const Context& context) {
  const SparseView& a = scaled.matrix;
  expectLengths(a);
  expectShape(b, a.rows, b.cols);
  expectColumnMajor(x, a.cols, b.cols);
  expectSize(scaled.colExponents, a.cols);
  if (scaled.rowExponents.size > 0) expectSize(scaled.rowExponents, a.rows);
  const auto rowExponent = [&](Index i) -> Index { return scaled.rowExponents.size > 0 ? scaled.rowExponents[i] : 0; };

  context.sizedFor(work * static_cast<double>(b.cols)).parallelFor(b.cols, [&](Index k) {
    Vector right = filled<double>(b.rows);
    Index largest = kExponentOfZero;
    for (Index i = 0; i < b.rows; ++i) {
      right[i] = b(i, k);
      largest = std::max(largest, exponentOf(right[i]) + rowExponent(i));
    }
    if (std::isnan(maxAbs(right))) reportNotFinite(b, "b");
    const Index shift = shiftFor(largest);
    for (Index i = 0; i < b.rows; ++i) right[i] = timesPower(right[i], rowExponent(i) + shift);
    solve(right, x.col(k));
    for (Index j = 0; j < x.rows; ++j) x(j, k) = timesPower(x(j, k), scaled.colExponents[j] - shift);
  });
  requireNoOverflow(x, context);
}

}  // namespace eigenstat::core::sparse
