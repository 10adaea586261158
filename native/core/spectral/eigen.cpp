#include "core/spectral/eigen.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/spectral/balance.h"
#include "core/spectral/schur_eigen.h"
#include "core/spectral/symmetric_eigen.h"

namespace eigenstat::core {
namespace {

/// R's tolerances, for symmetry and for an imaginary part that is only rounding.
constexpr double kSymmetry = 100 * kEpsilon;
constexpr double kRealness = 10 * kEpsilon;

/// Length 1, with the largest element real, as in R.
void normalisePair(VectorView real, VectorView imaginary) {
  Index largest = 0;
  for (Index i = 1; i < real.size; ++i) {
    if (std::hypot(real[i], imaginary[i]) > std::hypot(real[largest], imaginary[largest])) largest = i;
  }
  Rotation(real[largest], imaginary[largest]).apply(real, imaginary);
  imaginary[largest] = 0;
  const double length = std::hypot(norm(real), norm(imaginary));
  divideBy(length, real);
  divideBy(length, imaginary);
}

void normaliseVectors(MatrixView vectors, ConstVectorView imaginary, const Context& context) {
  forEachColumn(vectors, context, [&](Index j) {
    if (imaginary[j] == 0) divideBy(norm(vectors.col(j)), vectors.col(j));
    if (imaginary[j] > 0) normalisePair(vectors.col(j), vectors.col(j + 1));
  });
}

void generalEigen(MatrixView a, VectorView real, VectorView imaginary, MatrixView vectors, const Context& context) {
  const Index n = a.rows;
  const Balance balance(a, context.quiet());
  const double largest = maxAbs(a, context);
  if (std::isnan(largest)) reportOverflow();
  const double factor = normalise(a, largest, context);
  Vector re(n);
  Vector im(n);
  schurEigen(a, re, im, context);

  bool allReal = true;
  Vector key(n);
  for (Index i = 0; i < n; ++i) {
    allReal = allReal && std::abs(im[i]) <= kRealness * std::abs(re[i]);
    key[i] = -std::hypot(re[i], im[i]);
  }
  // The two of a pair have one modulus, so a stable sort keeps them together.
  const Indices sorted = ascendingOrder(key);
  forEachColumn(vectors, context, [&](Index k) {
    real[k] = re[sorted[k]] / factor;
    imaginary[k] = allReal ? 0 : im[sorted[k]] / factor;
    for (Index i = 0; i < n; ++i) vectors(balance.order[i], k) = a(i, sorted[k]) * balance.scales[i];
  });
  normaliseVectors(vectors, imaginary, context);
  for (const MatrixView& result : {vectors, asColumn(real), asColumn(imaginary)}) requireNoOverflow(result, context);
}

}  // namespace

void eigen(ConstMatrixView a, std::optional<bool> symmetric, VectorView real, VectorView imaginary, MatrixView vectors,
           const Context& context) {
  const Index n = a.rows;
  expect(n > 0, "a matrix that is not empty");
  expectColumnMajor(vectors, n, n);
  expectSize(real, n);
  expectSize(imaginary, n);
  const Workspace work(n, n);
  if (symmetric == true) {
    loadSymmetric(a, Triangle::Lower, work, context);
  } else {
    loadFinite(a, "$a", work, context);
    if (symmetric == false || findAsymmetry(work, kSymmetry, context))
      return generalEigen(work, real, imaginary, vectors, context);
  }
  fill(asColumn(imaginary), 0);
  symmetricEigenInPlace(work, Order::Descending, real, vectors, context);
}

void unpackEigenvectors(ConstMatrixView packed, ConstVectorView imaginary, MatrixView realParts,
                        MatrixView imaginaryParts, const Context& context) {
  expectSize(imaginary, packed.cols);
  expectShape(imaginaryParts, packed.rows, packed.cols);
  copy(packed, realParts, context);
  for (Index j = 0; j + 1 < packed.cols; ++j) {
    if (!(imaginary[j] > 0)) continue;
    for (Index i = 0; i < packed.rows; ++i) {
      realParts(i, j + 1) = packed(i, j);
      imaginaryParts(i, j) = packed(i, j + 1);
      imaginaryParts(i, j + 1) = 0 - packed(i, j + 1);
    }
  }
}

}  // namespace eigenstat::core
