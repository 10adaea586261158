#include "core/complex/hermitian_eigen.h"

#include <cmath>

#include "core/complex/hermitian_tridiagonal.h"
#include "core/complex/interleaved.h"
#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/spectral/tridiagonal_eigen.h"

namespace eigenstat::core {
namespace {

[[noreturn]] void reportNotHermitian(ConstMatrixView a, Index i, Index j) {
  const auto cell = [&](Index row, Index col) {
    const double im = a(2 * row + 1, col);
    return Error("", a(2 * row, col), im < 0 ? "-" : "+", std::abs(im), "i at row ", row, ", column ", col);
  };
  if (i == j) throw Error(kNotSymmetric, "expected $a to be Hermitian, with a real diagonal; got ", cell(i, i).what());
  throw Error(kNotSymmetric, "expected $a to be Hermitian; got ", cell(i, j).what(), " but ", cell(j, i).what());
}

/// Throws unless `scaled` is Hermitian. The message quotes the values of `given`.
void requireHermitian(ConstMatrixView scaled, ConstMatrixView given, const Context& context) {
  Vector roots = columnMaxima(scaled, context);
  for (double& root : roots) root = std::sqrt(root);
  const ConstMatrixView re = realParts(scaled);
  const ConstMatrixView im = imaginaryParts(scaled);
  for (Index j = 0; j < re.cols; ++j) {
    for (Index i = j; i < re.rows; ++i) {
      const double difference = std::max(std::abs(re(i, j) - re(j, i)), std::abs(im(i, j) + im(j, i)));
      if (difference > kVisibleAsymmetry * roots[i] * roots[j]) reportNotHermitian(given, i, j);
    }
  }
}

}  // namespace

void hermitianEigen(ConstMatrixView a, VectorView values, MatrixView vectors, const Context& context) {
  const Index n = a.cols;
  expect(n > 0, "a matrix that is not empty");
  expectSize(values, n);
  expectColumnMajor(vectors, 2 * n, n);
  const double factor = loadNormalised(a, vectors, context);
  requireHermitian(vectors, a, context);

  HermitianTridiagonal form(vectors, context.part(0, 0.6));
  const Workspace unsorted(n, n);
  tridiagonalEigen(form.diagonal, form.offDiagonal, unsorted, context.part(0.6, 0.7));
  const Indices sorted = ascendingOrder(form.diagonal);
  for (Index k = 0; k < n; ++k) values[k] = form.diagonal[sorted[k]] / factor;
  requireNoOverflow(asColumn(values), context);
  gatherColumns(unsorted, sorted, realParts(vectors), context);
  form.applyQ(vectors, context.part(0.7, 1));
}

}  // namespace eigenstat::core
