#include "core/dense/condition.h"

#include <Eigen/Core>
#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/random.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/runtime/eigen_internals.h"

namespace eigenstat::core {
namespace {

/// The interface that Eigen's condition estimator needs. The matrix is scaled to a norm near 1, so that its inverse
/// cannot overflow merely because of its units.
struct ScaledDecomposition {
  using MatrixType = Eigen::MatrixXd;
  using Scalar = double;
  using RealScalar = double;

  Index rows() const { return size; }
  Index cols() const { return size; }
  ScaledDecomposition adjoint() const { return {size, root, inverseTimes, !transposed}; }

  Eigen::VectorXd solve(Eigen::VectorXd x) const {
    x /= root;
    inverseTimes(MatrixView(x.data(), size, 1), transposed);
    return x / root;
  }

  Index size;
  /// The square root of the scaling factor; half is applied on each side of a solve.
  double root;
  const InverseTimes& inverseTimes;
  bool transposed;
};

}  // namespace

double reciprocalCondition(Index size, double oneNorm, double minPivot, const InverseTimes& solve) {
  if (minPivot == 0) return 0;
  const double root = normalisingFactor(std::sqrt(oneNorm));
  const double rcond = rcond_estimate_helper(oneNorm * root * root, ScaledDecomposition{size, root, solve, false});
  return std::isfinite(rcond) ? std::min(rcond, minPivot / oneNorm) : 0;
}

void fillProbes(double oneNorm, MatrixView probes) {
  const VectorView cells(probes.data, probes.rows * kProbes);
  fillRandom(0, Distribution::Uniform, cells, {});
  // Scale the probes by the square root of the norm, so that neither they nor the solutions over- or underflow.
  const double root = std::sqrt(oneNorm);
  for (double& cell : cells) cell = (2 * cell - 1) * root;
}

// After Dixon, "Estimating extremal eigenvalues and condition numbers of matrices" (1983). If v is the direction that
// a⁻¹ stretches most, ‖a⁻¹ x‖₂ ≥ ‖a⁻¹‖₂ |vᵀx|. For x uniform in [−1, 1]ⁿ, |vᵀx| < δ has a chance of at most √2 δ.
double probedRcondBound(double oneNorm, ConstMatrixView solved) {
  constexpr double kMinOverlap = 1e-4;
  // ‖a⁻¹‖₁ ≤ √n ‖a⁻¹‖₂, and no column is longer than all together.
  const double length = norm({solved.data, solved.rows * kProbes});
  const double bound = kMinOverlap / (std::sqrt(static_cast<double>(solved.rows)) * length * std::sqrt(oneNorm));
  return std::isnormal(oneNorm) && std::isfinite(bound) ? bound : 0;
}

double scaledTriangleRcond(ConstMatrixView r, const Context& context) {
  expectShape(r, r.rows, r.rows);
  const Workspace scaled = copyOf(r, context);
  keepTriangle(scaled, Triangle::Upper, context);
  double minPivot = 1;
  for (Index j = 0; j < r.cols; ++j) {
    if (scaled(j, j) != 0) divideBy(norm(scaled.col(j)), scaled.col(j));
    minPivot = std::min(minPivot, std::abs(scaled(j, j)));
  }
  return reciprocalCondition(r.rows, oneNorm(scaled, context), minPivot, [&](MatrixView column, bool transposed) {
    if (!transposed) return solveTriangular(scaled, Triangle::Upper, Diagonal::Stored, column, context.quiet());
    solveTriangular(scaled.transposed(), Triangle::Lower, Diagonal::Stored, column, context.quiet());
  });
}

void requireInvertible(double rcond, double least) {
  if (rcond > 0 && rcond >= least) return;
  throw Error(kSingular, "expected $a to be invertible; it is singular, with reciprocal condition number ", rcond);
}

}  // namespace eigenstat::core
