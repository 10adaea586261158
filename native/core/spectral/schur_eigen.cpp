#include "core/spectral/schur_eigen.h"

#include "core/dense/copy.h"
#include "core/runtime/eigen_checkpoint.h"

// After the checkpoint's macro.
#include <Eigen/Eigenvalues>

namespace eigenstat::core {

void schurEigen(MatrixView a, VectorView real, VectorView imaginary, const Context& context) {
  const Index n = a.rows;
  Eigen::MatrixXd matrix(n, n);
  copy(a, {matrix.data(), n, n}, context);
  const EigenCheckpoints checkpoints(context, 3 * n);
  Eigen::EigenSolver<Eigen::MatrixXd> solver;
  // Small defective matrices need more than Eigen's 40 steps a row.
  solver.setMaxIterations(40 * n + 10000).compute(matrix);
  if (solver.info() != Eigen::Success) throw Error(kNoConvergence, "expected the eigenvalues of $a to converge");
  for (Index i = 0; i < n; ++i) {
    real[i] = solver.eigenvalues()[i].real();
    imaginary[i] = solver.eigenvalues()[i].imag();
  }
  copy({solver.pseudoEigenvectors().data(), n, n}, a, context);
}

}  // namespace eigenstat::core
