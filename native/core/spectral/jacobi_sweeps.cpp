// The order of the blocks is from Luk and Park, "On parallel Jacobi orderings" (1989).
#include "core/spectral/jacobi_sweeps.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/qr.h"
#include "core/dense/vectors.h"
#include "core/runtime/simd.h"
#include "core/spectral/jacobi_rotations.h"

namespace eigenstat::core {
namespace {

/// A dozen are enough for most matrices.
constexpr int kMaxSweeps = 100;

/// An odd number of cache lines, so that the same rows of many columns fit in the cache together.
Index strideFor(Index size) { return (ceilDiv(size, 8) | 1) * 8; }

/// Narrow enough to give threads several pairs, and for a block to stay in the second-level cache.
Index blockWidth(Index size) { return std::clamp<Index>(std::min(size / 8, (1 << 15) / size), 16, kMaxJacobiBlock); }

/// The cosine up to which two columns count as orthogonal: about the rounding error of their product.
double toleranceFor(Index size) { return std::sqrt(static_cast<double>(size)) * kEpsilon / 2; }

/// Fills the columns of q after the first `known`, which are orthonormal, so that all are. `spare` has q's shape.
void completeBasis(MatrixView q, Index known, MatrixView spare, const Context& context) {
  if (known == q.cols) return;
  const MatrixView rest = q.corner(0, known);
  fill(rest, 0);
  setIdentity(q.corner(known, known));
  if (known == 0) return;
  const MatrixView factors = spare.leftCols(known);
  const VectorView taus = spare.col(known).head(known);
  copy(q.leftCols(known), factors, context);
  factorQr(factors, taus, context);
  Reflectors{factors, taus}.apply(rest, context);
}

}  // namespace

JacobiSweeps::JacobiSweeps(Index size, bool hasBasis)
    : size_(size), cells_(strideFor(size), (hasBasis ? 2 * size : size) + 1) {
  fill(asColumn(scales()), 1);
  fill(cells_.corner(size, 0), 0);
}

double JacobiSweeps::sweep(const Context& context) {
  const MatrixView padded = cells_.topRows(roundUp(size_, simd::kLanes));
  const JacobiColumns columns{padded.leftCols(size_), scales(), padded.middleCols(size_, basis().cols),
                              toleranceFor(size_)};
  const Index width = blockWidth(size_);
  const Index blocks = ceilDiv(size_, width);
  const auto block = [&](Index k) { return JacobiBlock{k * width, std::min((k + 1) * width, size_)}; };
  if (blocks == 1) return columns.rotateWithin(block(0));

  Vector cosines(blocks);
  const double share = 1 / static_cast<double>(blocks);
  // A step pairs the blocks whose numbers add up to its own, modulo the number of blocks.
  for (Index step = 0; step < blocks; ++step) {
    const Index summingToStep = step / 2 + 1;
    const Index wrappingAround = (blocks - step) / 2;
    const Context part = context.part(static_cast<double>(step) * share, static_cast<double>(step + 1) * share);
    part.parallelFor(summingToStep + wrappingAround, [&](Index task) {
      const Index i = task < summingToStep ? task : step + 1 + task - summingToStep;
      const Index k = (step - i + blocks) % blocks;
      const double cosine = i == k ? columns.rotateWithin(block(i)) : columns.rotateBetween(block(i), block(k));
      cosines[i] = std::max(cosines[i], cosine);
    });
  }
  return maxAbs(cosines);
}

void JacobiSweeps::decompose(VectorView values, MatrixView left, MatrixView right, const Context& context) {
  const Context sized = context.sizedFor(productWork(size_, size_, size_));
  // The number of sweeps is not known ahead, so progress nears its end without reaching it.
  const auto doneAfter = [](int sweeps) { return sweeps / (sweeps + 2.0); };
  for (int count = 0;; ++count) {
    if (count == kMaxSweeps) throw Error(kNoConvergence, "expected the singular values of $a to converge");
    const double cosine = sweep(sized.part(doneAfter(count), doneAfter(count + 1)));
    // Rounding alone can keep a cosine a little above the tolerance.
    if (cosine <= 4 * toleranceFor(size_)) break;
  }

  for (Index j = 0; j < size_; ++j) values[j] = scales()[j] * norm(matrix().col(j));
  Indices order = identityOrder(size_);
  std::sort(order.begin(), order.end(),
            [&](Index j, Index k) { return values[j] > values[k] || (values[j] == values[k] && j < k); });
  std::sort(values.begin(), values.end(), std::greater<>());
  if (basis().empty()) return;
  const Index rank = std::find(values.begin(), values.end(), 0.0) - values.begin();
  forEachColumn(left, context, [&](Index k) {
    const VectorView column = matrix().col(order[k]);
    if (k < rank) divideBy(norm(column), column);
    std::copy_n(column.data, size_, left.at(0, k));
    std::copy_n(basis().at(0, order[k]), size_, right.at(0, k));
  });
  completeBasis(left, rank, matrix(), context.part(1, 1));
}

}  // namespace eigenstat::core
