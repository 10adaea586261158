#include "core/spectral/inverse.h"

#include <array>
#include <cmath>

#include "core/dense/cholesky.h"
#include "core/dense/condition.h"
#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/lu.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/spectral/svd.h"
#include "core/spectral/symmetric_eigen.h"

namespace eigenstat::core {
namespace {

void invertLargeValues(VectorView values, double tol) {
  const double cutoff = tol * maxAbs(values);
  for (double& value : values) value = std::abs(value) > cutoff ? 1 / value : 0;
}

void byCholesky(ConstMatrixView a, double tol, MatrixView inverse, const Context& context) {
  const Workspace l(a.rows, a.cols);
  const CholeskyFacts facts = cholesky(a, std::nullopt, Triangle::Lower, l, context.part(0, 0.15));
  if (tol > 0) requireInvertible(choleskyRcond(l, false, facts.oneNorm, context), tol);
  choleskyInverse(l, choleskyRcond(l, true, facts.scaledOneNorm, context), inverse, context.part(0.15, 1));
}

void byEigen(ConstMatrixView a, double tol, MatrixView inverse, const Context& context) {
  Vector values(a.rows);
  const Workspace vectors(a.rows, a.rows);
  symmetricEigen(a, std::nullopt, values, vectors, context.part(0, 0.9));
  invertLargeValues(values, tol);
  multiplyWeighted(vectors, values, std::nullopt, inverse, context.part(0.9, 1));
}

void bySvd(ConstMatrixView a, double tol, MatrixView inverse, const Context& context) {
  const Index count = std::min(a.rows, a.cols);
  Vector values(count);
  const Workspace u(a.rows, count);
  const Workspace v(a.cols, count);
  svd(a, SvdMethod::DivideAndConquer, values, u, v, context.part(0, 0.9));
  invertLargeValues(values, tol);
  multiplyWeighted(v, values, u, inverse, context.part(0.9, 1));
}

}  // namespace

void invert(ConstMatrixView a, InverseMethod method, double tol, MatrixView inverse, const Context& context) {
  constexpr std::array kMethods{invertByLu, byCholesky, byEigen, bySvd};
  expectColumnMajor(inverse, a.cols, a.rows);
  kMethods[static_cast<std::size_t>(method)](a, tol, inverse, context);
  requireNoOverflow(inverse, context);
}

}  // namespace eigenstat::core
