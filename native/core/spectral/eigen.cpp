#include "core/spectral/eigen.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/runtime/platform/old_symbols.h"
#include "core/spectral/balance.h"
#include "core/spectral/schur.h"
#include "core/spectral/schur_vectors.h"
#include "core/spectral/symmetric_eigen.h"

namespace eigenstat::core {
namespace {

/// R's tolerances, for symmetry and for an imaginary part that is only rounding.
constexpr double kSymmetry = 100 * kEpsilon;
constexpr double kRealness = 10 * kEpsilon;

/// Length 1, with the largest element real, as in R.
void normalisePair(VectorView real, VectorView imaginary) {
  const double factor = normalisingFactor(std::max(maxAbs(real), maxAbs(imaginary)));
  for (const VectorView part : {real, imaginary}) multiplyBy(factor, part);
  const auto square = [&](Index i) { return real[i] * real[i] + imaginary[i] * imaginary[i]; };
  Index largest = 0;
  for (Index i = 1; i < real.size; ++i) {
    if (square(i) > square(largest)) largest = i;
  }
  Rotation(real[largest], imaginary[largest]).apply(real, imaginary);
  imaginary[largest] = 0;
  const double length = std::hypot(norm(real), norm(imaginary));
  divideBy(length, real);
  divideBy(length, imaginary);
}

/// Makes a conjugate pair real when its imaginary part is rounding error. The vector's real and imaginary parts are
/// then both eigenvectors, unless the second is tiny: the eigenvalue is then defective, and the first is used twice.
void separatePair(VectorView real, VectorView imaginary) {
  if (norm(imaginary) < 0.01) std::copy(real.begin(), real.end(), imaginary.begin());
  for (const VectorView part : {real, imaginary}) divideBy(norm(part), part);
}

void normaliseVectors(MatrixView vectors, VectorView real, VectorView imaginary, const Context& context) {
  bool allReal = true;
  for (Index j = 0; j < real.size; ++j) allReal = allReal && std::abs(imaginary[j]) <= kRealness * std::abs(real[j]);
  forEachColumn(vectors, context, [&](Index j) {
    if (imaginary[j] == 0) divideBy(norm(vectors.col(j)), vectors.col(j));
    if (imaginary[j] <= 0 || j + 1 == vectors.cols) return;
    normalisePair(vectors.col(j), vectors.col(j + 1));
    if (allReal) separatePair(vectors.col(j), vectors.col(j + 1));
  });
  if (allReal) fill(asColumn(imaginary), 0);
}

void generalEigen(MatrixView a, VectorView real, VectorView imaginary, MatrixView vectors, const Context& context) {
  const Index n = a.rows;
  const Balance balance(a, context.quiet());
  const double largest = maxAbs(a, context);
  if (std::isnan(largest)) reportOverflow();
  const double factor = normalise(a, largest, context);
  const Schur schur(a, balance.coupledFirst, balance.coupledSize, context.part(0, 0.9));
  schurVectors(a, schur, vectors, context.part(0.9, 1));
  copy(vectors, a, context.quiet());

  Vector key(n);
  for (Index i = 0; i < n; ++i) key[i] = -std::hypot(schur.real[i], schur.imaginary[i]);
  // The two of a pair have one modulus, so a stable sort keeps them together.
  const Indices sorted = ascendingOrder(key);
  forEachColumn(vectors, context, [&](Index k) {
    real[k] = schur.real[sorted[k]];
    imaginary[k] = schur.imaginary[sorted[k]];
    for (Index i = 0; i < n; ++i) vectors(balance.order[i], k) = a(i, sorted[k]) * balance.scales[i];
  });
  normaliseVectors(vectors, real, imaginary, context);
  for (const VectorView parts : {real, imaginary}) divideBy(factor, parts);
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
  forEachColumn(packed, context, [&](Index j) {
    if (!(imaginary[j] > 0) || j + 1 == packed.cols) return;
    for (Index i = 0; i < packed.rows; ++i) {
      realParts(i, j + 1) = packed(i, j);
      imaginaryParts(i, j) = packed(i, j + 1);
      imaginaryParts(i, j + 1) = 0 - packed(i, j + 1);
    }
  });
}

}  // namespace eigenstat::core
