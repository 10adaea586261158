// Braman, Byers and Mathias, "The multishift QR algorithm, part II: aggressive early deflation" (2002). In the window's
// Schur basis, the one cell that couples it to the rest becomes a column, the spike. Many of its elements are
// negligible.
#include "core/spectral/deflation.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/spectral/double_shift.h"
#include "core/spectral/hessenberg.h"

namespace eigenstat::core {

Deflation::Deflation(ConstMatrixView h, Interval window, const Context& context)
    : window_(window),
      coupling_(window.first > 0 ? h(window.first, window.first - 1) : 0),
      bordered_(paddedRows(window.size() + 1), window.size() + 1),
      t_(bordered_.block(1, 1, window.size(), window.size())),
      vectors_(window.size(), window.size()),
      remaining_(window.size()) {
  fill(bordered_, 0);
  copyTile(h.block(window.first, window.first, t_.rows, t_.cols), t_);
  setIdentity(vectors_);
  doubleShiftQr(t_, vectors_, context);
  separateConverged(context);
  if (converged() > 0 && remaining_ > 0) restoreHessenberg(context);
}

/// The test is relative to the block's own eigenvalues, so that small ones keep their precision.
bool Deflation::hasConverged(Index first, Index size) const {
  const ValuePair values = size == 2 ? blockValues(t_, first) : ValuePair{t_(first, first), t_(first, first), 0};
  const double spike = coupling_ * std::max(std::abs(vectors_(0, first)), std::abs(vectors_(0, first + size - 1)));
  return std::abs(spike) <= std::max(kEpsilon * (std::abs(values.second) + values.imaginary), kNegligible);
}

/// Only the last block can be split off. One that has not converged is moved up, behind those that failed before it.
void Deflation::separateConverged(const Context& context) {
  // Stop after this many failures in a row: blocks further up seldom deflate, so swapping them is wasted work.
  constexpr Index kMaxFailuresInARow = 3;
  Index failed = 0;
  Index inARow = 0;
  while (failed < remaining_ && inARow < kMaxFailuresInARow) {
    context.checkpoint();
    const Index size = sizeOfBlockBefore(t_, remaining_);
    Index first = remaining_ - size;
    if (hasConverged(first, size)) {
      remaining_ = first;
      inARow = 0;
      continue;
    }
    ++inARow;
    while (first > failed) {
      const Index upper = sizeOfBlockBefore(t_, first);
      if (!swapBlocks(t_, vectors_, first - upper, upper, size)) break;
      first -= upper;
    }
    // If a swap failed, the blocks above this one are left untested.
    recordValues(failed, first + size - failed);
    failed = first + size;
  }
  recordValues(failed, remaining_ - failed);
}

/// Records the eigenvalues of the blocks in these rows as shifts, from the last block up.
void Deflation::recordValues(Index first, Index size) {
  for (Index end = first + size; end > first; end -= sizeOfBlockBefore(t_, end)) {
    if (sizeOfBlockBefore(t_, end) == 2) {
      pairs_.push_back(blockValues(t_, end - 2));
    } else if (unpaired_) {
      pairs_.push_back({*unpaired_, t_(end - 1, end - 1), 0});
      unpaired_.reset();
    } else {
      unpaired_ = t_(end - 1, end - 1);
    }
  }
}

void Deflation::restoreHessenberg(const Context& context) {
  for (Index i = 0; i < remaining_; ++i) bordered_(i + 1, 0) = coupling_ * vectors_(0, i);
  const Workspace borderedQ(remaining_ + 1, remaining_ + 1);
  reduceToHessenberg(bordered_.block(0, 0, remaining_ + 1, remaining_ + 1), borderedQ, context);
  const MatrixView q = borderedQ.corner(1, 1);
  const MatrixView beside = t_.corner(0, remaining_).topRows(remaining_);
  multiply(q.transposed(), copyOf(beside, context), beside, context);
  multiply(copyOf(vectors_.leftCols(remaining_), context), q, vectors_.leftCols(remaining_), context);
}

void Deflation::apply(MatrixView h, MatrixView basis, const Context& context) const {
  if (converged() == 0) return;
  const auto [first, end] = window_;
  if (first > 0) h(first, first - 1) = bordered_(1, 0);
  copyTile(t_, h.block(first, first, t_.rows, t_.cols));
  transformAround(h, window_, vectors_, context);
  const MatrixView columns = basis.middleCols(first, end - first);
  multiply(copyOf(columns, context), vectors_, columns, context);
}

std::vector<ValuePair> Deflation::shifts(Index count) const {
  return {pairs_.begin(), pairs_.begin() + std::min(count, static_cast<Index>(pairs_.size()))};
}

}  // namespace eigenstat::core
