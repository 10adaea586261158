#include "core/sparse/arithmetic.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/runtime/rounding_error.h"
#include "core/sparse/merge.h"

namespace eigenstat::core::sparse {
namespace {

void expectSameShape(const SparseView& a, const SparseView& b) {
  expect(a.rows == b.rows && a.cols == b.cols, "two matrices of one shape");
}

/// Each addition's rounding error is kept, by Knuth's two-sum, and added at the end.
double compensatedSum(ConstVectorView values) {
  double sum = 0;
  double lost = 0;
  for (const double value : values) {
    lost += roundingError(sum, value);
    sum += value;
  }
  return std::isfinite(lost) ? sum + lost : sum;
}

}  // namespace

Compressed add(SparseView a, double sign, SparseView b) {
  expectSameShape(a, b);
  return unite(load(a), load(b), [=](Index, Index, double x, double y) { return x + sign * y; });
}

void addDense(SparseView a, double sign, ConstMatrixView b, MatrixView result, const Context& context) {
  expectLengths(a);
  expectColumnMajor(result, a.rows, a.cols);
  copy(b, result, context);
  forEachColumn(result, context, [&](Index j) {
    const VectorView column = result.col(j);
    for (double& cell : column) cell = 0 + sign * cell;
    forEntries(a, j, [&](Index i, double value) { column[i] += value; });
  });
}

void scatter(SparseView a, MatrixView result) {
  expectLengths(a);
  expectShape(result, a.rows, a.cols);
  for (Index j = 0; j < a.cols; ++j) forEntries(a, j, [&](Index i, double value) { result(i, j) = value; });
}

Compressed timesSparse(SparseView a, SparseView b) {
  expectSameShape(a, b);
  const Compressed left = load(a);
  const Compressed right = load(b);
  Builder result(a.rows, a.cols, std::min(a.values.size, b.values.size));
  for (Index j = 0; j < a.cols; ++j) {
    forEntriesOfEither(left, right, j, [&](Index i, const double* x, const double* y) {
      if (x && y) result.add(i, *x * *y);
    });
    result.endColumn();
  }
  return result.finish();
}

Compressed timesDense(SparseView a, ConstMatrixView b) {
  expectShape(b, a.rows, a.cols);
  Compressed result = load(a);
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = result.starts[j]; k < result.starts[j + 1]; ++k) result.values[k] *= b(result.indices[k], j);
  }
  return result;
}

Compressed timesNumber(SparseView a, double factor) {
  Compressed result = load(a);
  multiplyBy(factor, result.values);
  return result;
}

double total(SparseView a, Total kind) {
  checkPattern(a);
  if (kind == Total::Sum) return compensatedSum(a.values);
  const double squares = dot(a.values, a.values);
  if (kind == Total::SquaredNorm) return squares;
  // The sum of squares tells an infinity from NaN, which `norm` does not.
  const double length = norm(a.values);
  return std::isnan(length) ? squares : length;
}

}  // namespace eigenstat::core::sparse
