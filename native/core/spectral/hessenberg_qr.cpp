#include "core/spectral/hessenberg_qr.h"

#include <cmath>
#include <optional>

#include "core/spectral/bulge_chain.h"
#include "core/spectral/deflation.h"
#include "core/spectral/double_shift.h"

namespace eigenstat::core {
namespace {

/// Up to this size, one bulge at a time is faster.
constexpr Index kMaxSmallSize = 100;

/// The rows in which to look for converged eigenvalues: all of a small block, or the last of a large one.
Interval deflationWindow(Interval block, Index n) {
  if (block.size() <= kMaxSmallSize) return block;
  const Index size = static_cast<Index>(2 * std::sqrt(static_cast<double>(n)));
  return {block.end - std::min(roundUp(size, 8), block.size() / 2), block.end};
}

void multishiftQr(MatrixView h, MatrixView basis, const Context& context) {
  const Index n = h.rows;
  const Context quiet = context.quiet();
  StepCount steps(n);
  std::vector<Stage> lastSweep;
  for (Index end = n; end > 0;) {
    context.checkpoint(1 - static_cast<double>(end * end) / static_cast<double>(n * n));
    const Interval block = unreducedBlock(h, end);
    if (block.size() <= 2) {
      end = block.first;
      continue;
    }
    // The deflation search is serial, so the other threads meanwhile apply the last sweep to the basis.
    const Interval window = deflationWindow(block, n);
    std::optional<Deflation> deflation;
    updateBasis(basis, std::exchange(lastSweep, {}), [&] { deflation.emplace(h, window, context.serial()); }, quiet);
    deflation->apply(h, basis, quiet);
    end -= deflation->converged();
    // After a search that found many, another is likely to find more without a sweep.
    if (4 * deflation->converged() > window.size()) continue;

    std::vector<ValuePair> shifts = deflation->shifts(window.size() / 3);
    const Index bulges = static_cast<Index>(shifts.size());
    if (steps.add(bulges, end) % 4 == 0) {
      for (Index k = 0; k < bulges; ++k) shifts[k] = exceptionalShifts(h, end - 1 - 2 * k);
    }
    lastSweep = sweep(h, {block.first, end}, shifts, quiet);
  }
  updateBasis(basis, lastSweep, [] {}, quiet);
}

}  // namespace

void hessenbergQr(MatrixView h, MatrixView basis, const Context& context) {
  if (h.rows <= kMaxSmallSize) return doubleShiftQr(h, basis, context);
  multishiftQr(h, basis, context);
}

}  // namespace eigenstat::core
