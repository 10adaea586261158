#include "core/tensor/strided_copy.h"

#include <array>
#include <cstdlib>

#include "core/array/cell_map.h"

namespace eigenstat::core {
namespace {

constexpr Index kBlockCells = 1 << 13;
/// How many neighbours in each array a block takes at least, so that it uses the cache lines that it loads.
constexpr Index kMinRun = 64;
/// A shorter loop costs more to start than to run.
constexpr Index kShortLoop = 8;
/// A task copies up to a huge page, so that two threads seldom wait for the same one to be zeroed.
constexpr Index kMaxBlocksPerTask = (1 << 18) / kBlockCells;

using Extents = std::array<Index, Axes::kMax>;

/// The axis not yet `taken` with the smallest source stride, or −1. Strides of 0 are skipped, as they stay in cache.
int closestInSource(const Axes& axes, unsigned taken) {
  int best = -1;
  for (int k = 0; k < axes.rank(); ++k) {
    if ((taken >> k & 1) != 0 || axes[k].from == 0) continue;
    if (best < 0 || std::abs(axes[k].from) < std::abs(axes[best].from)) best = k;
  }
  return best;
}

/// The sizes of a block that fits the cache and holds runs of both arrays.
Extents blockExtents(const Axes& axes) {
  Extents extents;
  extents.fill(1);
  Index cells = 1;
  const auto widen = [&](int k, Index wanted) {
    cells /= extents[k];
    extents[k] = std::clamp(wanted, extents[k], axes[k].size);
    cells *= extents[k];
    return extents[k];
  };
  Index run = 1;
  for (int k = 0; k < axes.rank(); ++k) run *= widen(k, ceilDiv(kMinRun, run));
  run = 1;
  unsigned taken = 0;
  for (int k; (k = closestInSource(axes, taken)) >= 0; taken |= 1u << k) run *= widen(k, ceilDiv(kMinRun, run));
  for (int k = 0; k < axes.rank(); ++k) widen(k, kBlockCells / cells * extents[k]);
  return extents;
}

/// Copies a block as a series of matrices, over the target's and the source's most contiguous axes, or over the longest
/// axes if those are too short.
void copyBlock(Axes axes, const double* from, double* to) {
  const Axis down = axes.take(axes[0].size >= kShortLoop ? 0 : axes.longest());
  const int closest = closestInSource(axes, 0);
  const Axis across = axes.take(closest >= 0 && axes[closest].size >= kShortLoop ? closest : axes.longest());
  for (Index step = 0, steps = axes.count(); step < steps; ++step) {
    const Offsets at = axes.after(step);
    stageTile({from + at.from, down.size, across.size, down.from, across.from},
              {to + at.to, down.size, across.size, down.to, across.to});
  }
}

}  // namespace

void copyAlong(const Axes& axes, const double* from, double* to, const Context& context) {
  const Extents extents = blockExtents(axes);
  Index blocks = 1;
  for (int k = 0; k < axes.rank(); ++k) blocks *= ceilDiv(axes[k].size, extents[k]);
  const auto copyNumbered = [&](Index number) {
    Axes block;
    Offsets at;
    for (int k = 0; k < axes.rank(); ++k) {
      const auto [size, fromStride, toStride] = axes[k];
      const Index pieces = ceilDiv(size, extents[k]);
      const Index first = number % pieces * extents[k];
      number /= pieces;
      at = {at.from + first * fromStride, at.to + first * toStride};
      block.append({std::min(extents[k], size - first), fromStride, toStride});
    }
    copyBlock(block, from + at.from, to + at.to);
  };
  context.sizedFor(passWork({from, axes.count(), 1}))
      .parallelRanges(blocks, std::clamp<Index>(blocks / 8, 1, kMaxBlocksPerTask), [&](Index first, Index count) {
        for (Index number = first; number < first + count; ++number) copyNumbered(number);
      });
}

void copyTensor(ConstTensorView from, TensorView<double> to, const Context& context) {
  expect(from.rank == to.rank && std::equal(to.sizes, to.sizes + to.rank, from.sizes), "tensors of the same sizes");
  Axes axes;
  for (int k = 0; k < to.rank; ++k) axes.append({to.sizes[k], from.strides[k], to.strides[k]});
  copyAlong(axes, from.data, to.data, context);
}

}  // namespace eigenstat::core
