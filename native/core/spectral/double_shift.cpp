#include "core/spectral/double_shift.h"

#include "core/spectral/bulge.h"

namespace eigenstat::core {
namespace {

ValuePair trailingShifts(ConstMatrixView h, Interval block, Index attempt) {
  if (attempt % 10 == 0) return exceptionalShifts(h, attempt % 20 == 0 ? block.first + 2 : block.end - 1);
  // Two real shifts can stall between two clusters, so the nearer one is taken twice.
  const ValuePair values = blockValues(h, block.end - 2);
  return {values.second, values.second, values.imaginary};
}

}  // namespace

void doubleShiftQr(MatrixView h, MatrixView basis, const Context& context) {
  StepCount steps(h.rows);
  for (Index end = h.rows; end > 0;) {
    const Interval block = unreducedBlock(h, end);
    if (block.size() <= 2) {
      if (block.size() == 2) splitIfReal(h, basis, block.first);
      end = block.first;
      continue;
    }
    context.checkpoint();
    const ValuePair shifts = trailingShifts(h, block, steps.add(1, end));
    for (Index k = block.first; k + 1 < end; ++k) {
      chaseBulge(h, block, shifts, k, {0, h.cols}).applyToColumns(basis.middleCols(k, std::min<Index>(3, end - k)));
    }
  }
}

}  // namespace eigenstat::core
