// Cuppen, "A divide and conquer method for the symmetric tridiagonal eigenproblem" (1981).
#include "core/spectral/tridiagonal_eigen.h"

#include <Eigen/Eigenvalues>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/spectral/merge.h"
#include "core/spectral/secular.h"

namespace eigenstat::core {
namespace {

void iterate(VectorView d, ConstVectorView e, std::optional<MatrixView> vectors) {
  // Eigen's convergence test assumes entries of magnitude near 1.
  const double factor = normalisingFactor(std::max(maxAbs(d), maxAbs(e)));
  Eigen::VectorXd::MapType diagonal(d.data, d.size);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal * factor, Eigen::VectorXd::ConstMapType(e.data, e.size) * factor,
                                vectors ? Eigen::ComputeEigenvectors : Eigen::EigenvaluesOnly);
  if (solver.info() != Eigen::Success) throw Error(kNoConvergence, "expected the eigenvalues of $a to converge");
  diagonal = solver.eigenvalues() / factor;
  if (vectors) copyTile({solver.eigenvectors().data(), d.size, d.size}, *vectors);
}

/// Joins the halves before and from `half`, which `coupling` linked.
void merge(VectorView d, MatrixView q, Index half, double coupling, const Context& context) {
  const double factor = normalisingFactor(std::max(maxAbs(d), std::abs(coupling)));
  const double weight = std::sqrt(std::abs(coupling) * factor);
  Vector z(d.size);
  for (Index i = 0; i < d.size; ++i)
    z[i] = i < half ? weight * q(half - 1, i) : std::copysign(weight, coupling) * q(half, i);
  multiplyBy(factor, d);

  const Indices active = deflate(d, z, identityOrder(d.size), 2 * kEpsilon, {q});
  const auto count = static_cast<Index>(active.size());
  Vector values(count);
  const Workspace mix(count, count);
  solveSecular(Spectrum::Eigenvalues, pick(d, active), pick(z, active), values, mix, context.part(0, 0.2));
  for (Index k = 0; k < count; ++k) d[active[k]] = values[k];
  divideBy(factor, d);
  recombine(q, half, active, mix, context.part(0.2, 1));
}

void divide(VectorView d, ConstVectorView e, MatrixView q, const Context& context) {
  if (d.size <= kLargestUndivided) return iterate(d, e, q);
  const Index half = d.size / 2;
  const double coupling = e[half - 1];
  d[half - 1] -= std::abs(coupling);
  d[half] -= std::abs(coupling);
  solveHalves(d.size, context.part(0, 0.3), [&](Index which, const Context& step) {
    if (which == 0) return divide(d.head(half), e.head(half - 1), q.block(0, 0, half, half), step);
    divide(d.from(half), e.from(half), q.corner(half, half), step);
  });
  merge(d, q, half, coupling, context.part(0.3, 1));
}

}  // namespace

void tridiagonalEigen(VectorView d, ConstVectorView e, std::optional<MatrixView> vectors, const Context& context) {
  if (!vectors) return iterate(d, e, std::nullopt);
  fill(*vectors, 0);
  divide(d, e, *vectors, context);
}

}  // namespace eigenstat::core
