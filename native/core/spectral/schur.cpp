#include "core/spectral/schur.h"

#include "core/dense/copy.h"
#include "core/dense/householder.h"
#include "core/dense/input.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/runtime/eigen_checkpoint.h"

// After the checkpoint's macro.
#include <Eigen/Eigenvalues>

namespace eigenstat::core {

Schur::Schur(MatrixView a, Index first, Index size, const Context& context)
    : basis(a.rows, a.rows), real(a.rows), imaginary(a.rows) {
  setIdentity(basis);
  if (size > 0) iterate(a, first, size, context);
  for (Index i = 0; i < a.rows; ++i) {
    real[i] = a(i, i);
    if (i + 1 < a.rows && a(i + 1, i) != 0) settleBlock(a, i++);
  }
}

void Schur::iterate(MatrixView a, Index first, Index size, const Context& context) {
  const MatrixView block = a.block(first, first, size, size);
  const double factor = normalise(block, maxAbs(block, context), context);
  Eigen::MatrixXd matrix(size, size);
  copy(block, {matrix.data(), size, size}, context);

  // In two steps, because RealSchur::compute divides by the largest cell, which rounds every other.
  const EigenCheckpoints checkpoints(context, 3 * size);
  const Eigen::HessenbergDecomposition<Eigen::MatrixXd> hessenberg(matrix);
  matrix = hessenberg.matrixH();
  Eigen::MatrixXd q(size, size);
  setIdentity({q.data(), size, size});
  const ConstMatrixView packed(hessenberg.packedMatrix().data(), size, size);
  Reflectors{packed.corner(1, 0), {hessenberg.householderCoefficients().data(), size - 1}}.form(
      MatrixView(q.data(), size, size).corner(1, 1), context.quiet());
  Eigen::RealSchur<Eigen::MatrixXd> schur;
  // Small defective matrices need more than Eigen's 40 steps a row.
  schur.setMaxIterations(40 * size + 10000).computeFromHessenberg(matrix, q, true);
  if (schur.info() != Eigen::Success) throw Error(kNoConvergence, "expected the eigenvalues of $a to converge");

  copy({schur.matrixT().data(), size, size}, block, context);
  for (Index j = 0; j < size; ++j) divideBy(factor, block.col(j));
  const MatrixView u = basis.block(first, first, size, size);
  copy({schur.matrixU().data(), size, size}, u, context);
  const MatrixView above = a.block(0, first, first, size);
  const MatrixView beside = a.corner(first, first + size).topRows(size);
  multiply(copyOf(above, context), u, above, context.quiet());
  multiply(u.transposed(), copyOf(beside, context), beside, context.quiet());
}

/// Finds the eigenvalues of the 2 × 2 block at i. Where they are real after all, as a double root can be by rounding,
/// the block is made triangular.
void Schur::settleBlock(MatrixView t, Index i) {
  const double half = (t(i, i) - t(i + 1, i + 1)) / 2;
  const double factor = normalisingFactor(std::max({std::abs(half), std::abs(t(i + 1, i)), std::abs(t(i, i + 1))}));
  const double discriminant = (half * factor) * (half * factor) + (t(i + 1, i) * factor) * (t(i, i + 1) * factor);
  const double root = std::sqrt(std::abs(discriminant)) / factor;
  if (discriminant < 0 && root > 0) {
    real[i] = real[i + 1] = t(i + 1, i + 1) + half;
    imaginary[i] = root;
    imaginary[i + 1] = -root;
    return;
  }
  const Rotation rotation(half + std::copysign(root, half), t(i + 1, i));
  for (Index j = i; j < t.cols; ++j) rotation.apply({t.at(i, j), 1}, {t.at(i + 1, j), 1});
  for (const MatrixView& columns : {t, MatrixView(basis)}) rotation.apply(columns.col(i), columns.col(i + 1));
  t(i + 1, i) = 0;
  real[i] = t(i, i);
  real[i + 1] = t(i + 1, i + 1);
}

}  // namespace eigenstat::core
