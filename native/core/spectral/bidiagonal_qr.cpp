// Demmel and Kahan, "Accurate singular values of bidiagonal matrices" (1990).
#include "core/spectral/bidiagonal_qr.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/runtime/platform/old_symbols.h"

namespace eigenstat::core {
namespace {

constexpr double kTolerance = 8 * kEpsilon;
constexpr double kUnderflow = 1e-300;

/// The smaller singular value of [[f, g], [0, h]], without cancellation.
double smallerSingularValue(double f, double g, double h) {
  const double big = std::max(std::abs(f), std::abs(h));
  const double small = std::min(std::abs(f), std::abs(h));
  return small * (2 * big / (std::hypot(big + small, g) + std::hypot(big - small, g)));
}

/// An unreduced block, seen from its larger end. Read backwards it is bidiagonal still, with u and v exchanged.
class Block {
 public:
  Block(VectorView d, VectorView e, MatrixView u, MatrixView v, Index start, Index end, bool downwards)
      : last_(end - start),
        step_(downwards ? 1 : -1),
        d_(&d[downwards ? start : end]),
        e_(&e[downwards ? start : end - 1]),
        column_(downwards ? start : end),
        left_(downwards ? u : v),
        right_(downwards ? v : u) {}

  /// Either sets a negligible off-diagonal element to 0, or makes one sweep.
  void advance() {
    if (std::abs(e(last_ - 1)) <= kTolerance * std::abs(d(last_))) {
      e(last_ - 1) = 0;
      return;
    }
    double bound = std::abs(d(0));
    double smallest = bound;
    double largest = bound;
    for (Index i = 0; i < last_; ++i) {
      if (std::abs(e(i)) <= kTolerance * bound) {
        e(i) = 0;
        return;
      }
      bound = std::abs(d(i + 1)) * (bound / (bound + std::abs(e(i))));
      smallest = std::min(smallest, bound);
      largest = std::max({largest, std::abs(d(i + 1)), std::abs(e(i))});
    }
    // A shift would cost the smallest singular value its digits where the block is ill-conditioned.
    if (smallest * 100 * static_cast<double>(last_ + 1) <= largest) return sweepWithoutShift();
    sweep(smallerSingularValue(d(last_ - 1), e(last_ - 1), d(last_)));
  }

 private:
  double& d(Index i) const { return d_[i * step_]; }
  double& e(Index i) const { return e_[i * step_]; }

  Rotation rotate(MatrixView basis, Index i, double x, double y) const {
    const Rotation rotation(x, y);
    if (basis.rows > 0) rotation.apply(basis.col(column_ + i * step_), basis.col(column_ + (i + 1) * step_));
    return rotation;
  }

  void sweepWithoutShift() {
    Rotation right(1, 0);
    Rotation left(1, 0);
    for (Index i = 0; i < last_; ++i) {
      right = rotate(right_, i, d(i) * right.c, e(i));
      if (i > 0) e(i - 1) = left.s * right.length;
      left = rotate(left_, i, left.c * right.length, d(i + 1) * right.s);
      d(i) = left.length;
    }
    const double corner = d(last_) * right.c;
    d(last_) = corner * left.c;
    e(last_ - 1) = corner * left.s;
  }

  void sweep(double shift) {
    double lead = (std::abs(d(0)) - shift) * (std::copysign(1.0, d(0)) + shift / d(0));
    double bulge = e(0);
    for (Index i = 0; i < last_; ++i) {
      const Rotation right = rotate(right_, i, lead, bulge);
      if (i > 0) e(i - 1) = right.length;
      const double above = right.c * e(i) - right.s * d(i);
      const double next = right.c * d(i + 1);
      const Rotation left = rotate(left_, i, right.c * d(i) + right.s * e(i), right.s * d(i + 1));
      d(i) = left.length;
      lead = left.c * above + left.s * next;
      d(i + 1) = left.c * next - left.s * above;
      if (i + 1 == last_) break;
      bulge = left.s * e(i + 1);
      e(i + 1) *= left.c;
    }
    e(last_ - 1) = lead;
  }

  const Index last_;
  const Index step_;
  double* const d_;
  double* const e_;
  const Index column_;
  const MatrixView left_;
  const MatrixView right_;
};

}  // namespace

void iterateBidiagonal(VectorView d, VectorView e, MatrixView u, MatrixView v, const Context& context) {
  const Index n = d.size;
  Index stepsLeft = 100 * n;
  Index previousStart = n;
  bool downwards = true;
  for (Index end = n - 1; end > 0;) {
    Index start = end;
    while (start > 0 && std::abs(e[start - 1]) > kUnderflow) --start;
    if (start == end) {
      --end;
      continue;
    }
    context.checkpoint(1 - static_cast<double>(end) / static_cast<double>(n));
    if (--stepsLeft < 0) throw Error(kNoConvergence, "expected the singular values of $a to converge");
    // Choose the direction only for a new block, since reversing it within a block would undo the progress.
    if (end <= previousStart) downwards = std::abs(d[start]) >= std::abs(d[end]);
    previousStart = start;
    Block(d, e, u, v, start, end, downwards).advance();
  }
  for (Index i = 0; i < n; ++i) {
    if (d[i] < 0) multiplyBy(-1, v.col(i));
    d[i] = std::abs(d[i]);
  }
}

}  // namespace eigenstat::core
