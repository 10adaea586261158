#include "core/spectral/jacobi_svd.h"

#include "core/dense/copy.h"
#include "core/runtime/eigen_checkpoint.h"

// After the checkpoint's macro.
#include <Eigen/SVD>

namespace eigenstat::core {

void jacobiSvd(ConstMatrixView a, VectorView values, MatrixView u, MatrixView v, const Context& context) {
  const Index n = a.rows;
  Eigen::MatrixXd matrix(n, n);
  copy(a, {matrix.data(), n, n}, context);
  const EigenCheckpoints checkpoints(context, 8 * n);
  const Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner> svd(
      matrix, u.empty() ? 0 : Eigen::ComputeFullU | Eigen::ComputeFullV);
  std::copy_n(svd.singularValues().data(), n, values.data);
  if (u.empty()) return;
  copy({svd.matrixU().data(), n, n}, u, context);
  copy({svd.matrixV().data(), n, n}, v, context);
}

}  // namespace eigenstat::core
