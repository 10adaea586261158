#include "core/sparse/product.h"

#include "core/dense/copy.h"
#include "core/sparse/vector_product.h"

namespace eigenstat::core::sparse {
namespace {

/// How many dense columns share one pass over the matrix: a cache line's worth.
constexpr Index kPanel = 8;

/// x and y have a row of kPanel cells for each of a's columns and rows.
void addPanel(const SparseView a, const double* x, double* y) {
  for (Index j = 0; j < a.cols; ++j) {
    double factors[kPanel];
    std::copy_n(x + j * kPanel, kPanel, factors);
    forEntries(a, j, [&](Index i, double value) {
      for (Index k = 0; k < kPanel; ++k) y[i * kPanel + k] += value * factors[k];
    });
  }
}

void multiplyPanel(const SparseView& a, ConstMatrixView x, MatrixView y, const Context& context) {
  const Workspace factors(kPanel, a.cols);
  const Workspace sums(kPanel, a.rows);
  if (x.cols < kPanel) std::fill_n(factors.data, kPanel * a.cols, 0.0);
  std::fill_n(sums.data, kPanel * a.rows, 0.0);
  copy(x.transposed(), factors.topRows(x.cols), context);
  addPanel(a, factors.data, sums.data);
  copy(sums.topRows(x.cols).transposed(), y, context);
}

/// `x` itself where its columns are contiguous, or a copy in `spare`.
ConstMatrixView withContiguousColumns(ConstMatrixView x, Workspace& spare, const Context& context) {
  if (x.hasContiguousColumns()) return x;
  spare = copyOf(x, context);
  return spare;
}

}  // namespace

void matmulDense(SparseView a, ConstMatrixView x, MatrixView y, const Context& context) {
  expectLengths(a);
  expectShape(x, a.cols, x.cols);
  expectColumnMajor(y, a.rows, x.cols);
  if (y.empty()) return;
  // Panels repay their copying only where the matrix has many entries for each row and column.
  if (x.cols >= 4 && a.values.size > 4 * (a.rows + a.cols)) {
    context.sizedFor(workOf(a)).parallelRanges(x.cols, kPanel, [&](Index first, Index count) {
      multiplyPanel(a, x.middleCols(first, count), y.middleCols(first, count), context.serial());
    });
    return;
  }
  Workspace spare;
  x = withContiguousColumns(x, spare, context);
  if (x.cols == 1) return multiplyVector(a, x.data, y.data, context);
  context.sizedFor(workOf(a) * static_cast<double>(x.cols)).parallelFor(x.cols, [&](Index k) {
    multiplyVector(a, x.at(0, k), y.at(0, k), context.serial());
  });
}

void premultiply(SparseView a, ConstMatrixView x, MatrixView y, const Context& context) {
  expectLengths(a);
  expectShape(x, x.rows, a.rows);
  expectColumnMajor(y, x.rows, a.cols);
  if (y.empty()) return;
  Workspace spare;
  x = withContiguousColumns(x, spare, context);
  const Context sized = context.sizedFor(workOf(a) * static_cast<double>(ceilDiv(x.rows, 4)));
  sized.parallelRanges(a.cols, a.cols / 64 + 1, [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      double* const __restrict sums = y.at(0, j);
      forEntries(a, j, [&](Index i, double value) {
        const double* const column = x.at(0, i);
        for (Index k = 0; k < x.rows; ++k) sums[k] += value * column[k];
      });
    }
  });
}

void matmulSymmetric(SparseView a, Triangle triangle, ConstMatrixView x, MatrixView y, const Context& context) {
  expectSquare(a);
  expectShape(x, a.cols, x.cols);
  expectColumnMajor(y, a.rows, x.cols);
  context.sizedFor(workOf(a) * static_cast<double>(x.cols)).parallelFor(y.empty() ? 0 : x.cols, [&](Index k) {
    for (Index j = 0; j < a.cols; ++j) {
      const double factor = x(j, k);
      double sum = 0;
      forEntries(a, j, [&](Index i, double value) {
        if (triangle == Triangle::Lower ? i < j : i > j) return;
        sum += value * x(i, k);
        if (i != j) y(i, k) += value * factor;
      });
      y(j, k) += sum;
    }
  });
}

}  // namespace eigenstat::core::sparse
