#include "core/design/expand.h"

#include <cmath>
#include <iterator>

#include "core/dense/vectors.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {
namespace {

constexpr Index kRowsPerTask = 1 << 14;
constexpr Index kTileRows = 1024;

/// The term with only its numeric parts. Contrasts are finite, so only these parts need checking.
Term numbersOf(const Term& term) {
  Term numeric{{}, 0, term.slots, term.slots};
  std::copy_if(term.parts.begin(), term.parts.end(), std::back_inserter(numeric.parts),
               [](const Part& part) { return part.coding == Coding::Numbers; });
  return numeric;
}

}  // namespace

void expandDesign(DesignArrays arrays, Index first, MatrixView x, const Context& context) {
  const Design design(arrays);
  expectColumnMajor(x, x.rows, design.cols);
  expect(first >= 0 && first <= design.rows - x.rows, "rows of the design");
  if (x.empty()) return;
  context.sizedFor(passWork(x)).parallelRanges(x.rows, kRowsPerTask, [&](Index start, Index count) {
    for (Index i = start; i < start + count; i += kTileRows)
      design.read(first + i, x.middleRows(i, std::min(kTileRows, start + count - i)));
  });
}

DesignFault findDesignFault(DesignArrays arrays, const Context& context) {
  const Design design(arrays);
  Indices columns(kTileRows);
  Vector values(kTileRows);
  for (const Term& term : design.terms) {
    const Term numeric = numbersOf(term);
    for (Index slot = 0; slot < term.slots && !numeric.parts.empty(); ++slot) {
      for (Index first = 0; first < design.rows; first += kTileRows) {
        context.quiet().checkpoint();
        const VectorView cells = VectorView(values).head(std::min(kTileRows, design.rows - first));
        design.readSlot(numeric, slot, first, IndexView(columns).head(cells.size), cells);
        if (!std::isnan(maxAbs(cells))) continue;
        const double* const cell = std::find_if(cells.begin(), cells.end(), [](double x) { return !std::isfinite(x); });
        return {term.first + slot, first + (cell - cells.begin()), *cell};
      }
    }
  }
  return {-1, -1, 0};
}

}  // namespace eigenstat::core
