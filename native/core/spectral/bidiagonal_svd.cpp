// Gu and Eisenstat, "A divide-and-conquer algorithm for the bidiagonal SVD" (1995). It stands in for Eigen 3.4.0's
// BDCSVD, whose deflation goes wrong on repeated singular values.
//
// Taking out the middle row leaves a first half with one column more than it has rows. So a part has n values, and
// either n − 1 or n off-diagonal elements; in the second case the last column of its v spans the null space.
#include "core/spectral/bidiagonal_svd.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/spectral/bidiagonal_qr.h"
#include "core/spectral/merge.h"
#include "core/spectral/secular.h"

namespace eigenstat::core {
namespace {

constexpr double kTolerance = 2 * kEpsilon;

void solveUndivided(VectorView d, VectorView e, MatrixView u, MatrixView v, const Context& context) {
  const Index n = d.size;
  setIdentity(u);
  setIdentity(v);
  if (v.cols > n) {
    // Chases the extra column's one element up and out.
    double stray = e[n - 1];
    for (Index i = n - 1; i >= 0; --i) {
      const Rotation rotation(d[i], stray);
      rotation.apply(v.col(i), v.col(n));
      d[i] = rotation.length;
      if (i == 0) break;
      stray = -rotation.s * e[i - 1];
      e[i - 1] *= rotation.c;
    }
  }
  iterateBidiagonal(d, e.head(n - 1), u, v, context.quiet());
}

/// In the halves' bases the matrix is diag(d), but for the middle row, whose pole is 0. Gives that row.
Vector middleRow(MatrixView v, Index size, Index middle, double before, double after) {
  Vector z(v.cols);
  for (Index i = 0; i < v.cols; ++i) z[i] = i <= middle ? before * v(middle, i) : after * v(middle + 1, i);
  if (v.cols > size) {
    const Rotation rotation(z[middle], z[size]);
    rotation.apply(v.col(middle), v.col(size));
    z[middle] = rotation.length;
  }
  return z;
}

void merge(VectorView d, double coupling, MatrixView u, MatrixView v, Index middle, const Context& context) {
  u(middle, middle) = 1;
  const double largest = std::max(maxAbs(d), std::abs(coupling));
  if (largest == 0) return;
  const double factor = normalisingFactor(largest);
  multiplyBy(factor, d);
  Vector z = middleRow(v, d.size, middle, std::exchange(d[middle], 0.0), coupling * factor);

  // The pole at 0 cannot be deflated, so perturb within the tolerance to make its z non-zero and the next pole
  // distinct.
  Indices others = identityOrder(d.size);
  others.erase(others.begin() + middle);
  Indices active = deflate(d, z, others, kTolerance, {u, v});
  if (!active.empty()) {
    d[active[0]] = std::max(d[active[0]], kTolerance / 2);
    z[middle] = std::copysign(std::max(std::abs(z[middle]), kTolerance / 2), z[middle]);
  }
  active.insert(active.begin(), static_cast<std::int32_t>(middle));

  const auto count = static_cast<Index>(active.size());
  const Vector poles = pick(d, active);
  Vector values(count, std::abs(z[middle]));
  const Workspace right(count, count);
  right(0, 0) = z[middle] < 0 ? 1 : -1;
  if (count > 1) solveSecular(Spectrum::SingularValues, poles, pick(z, active), values, right, context.part(0, 0.1));
  for (Index k = 0; k < count; ++k) d[active[k]] = values[k];
  divideBy(factor, d);

  const Workspace left(count, count);
  forEachColumn(left, context, [&](Index j) {
    left(0, j) = -1;
    for (Index i = 1; i < count; ++i) left(i, j) = poles[i] * right(i, j);
  });
  recombine(u, middle + 1, active, left, context.part(0.1, 0.55));
  recombine(v, middle + 1, active, right, context.part(0.55, 1));
}

void divide(VectorView d, VectorView e, MatrixView u, MatrixView v, const Context& context) {
  if (d.size <= kLargestUndivided) return solveUndivided(d, e, u, v, context);
  const Index middle = d.size / 2;
  const Index next = middle + 1;
  solveHalves(d.size, context.part(0, 0.3), [&](Index which, const Context& step) {
    if (which == 1) return divide(d.from(next), e.from(next), u.corner(next, next), v.corner(next, next), step);
    divide(d.head(middle), e.head(middle), u.block(0, 0, middle, middle), v.block(0, 0, next, next), step);
  });
  merge(d, e[middle], u, v, middle, context.part(0.3, 1));
}

}  // namespace

void bidiagonalSvd(VectorView d, VectorView e, MatrixView u, MatrixView v, const Context& context) {
  fill(u, 0);
  fill(v, 0);
  divide(d, e, u, v, context);
}

}  // namespace eigenstat::core
