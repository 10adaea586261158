#include "core/spectral/jacobi_svd.h"

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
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
  // The cosine of a tiny rotation rounds to 1, so thousands of them lengthen the vectors and the values with them.
  for (Index k = 0; k < n; ++k) {
    for (const MatrixView& basis : {u, v}) {
      const double length = norm(basis.col(k));
      divideBy(length, basis.col(k));
      values[k] /= length;
    }
    if (k > 0) values[k] = std::min(values[k], values[k - 1]);
  }
}

}  // namespace eigenstat::core
