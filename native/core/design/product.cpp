#include "core/design/product.h"

#include <limits>
#include <new>

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

constexpr Index kRowsPerTask = 4096;
constexpr Index kSlotRows = 512;

/// Turns one axis of a term's coefficients from a factor's columns into its levels.
/// @param inner The number of cells along the earlier axes.
Workspace spreadOverLevels(const Part& part, ConstVectorView from, Index inner) {
  const Index outer = from.size / (inner * part.width);
  if (from.size / part.width > std::numeric_limits<std::int32_t>::max() / part.size) throw std::bad_alloc();
  Workspace to(inner * part.size * outer, 1);
  fill(to, 0);
  for (Index level = 0; level < part.size; ++level) {
    // Most rows of most contrasts have one cell that is not 0.
    const bool isSingle = part.isIndicator() || (part.coding == Coding::Sum && level < part.width);
    const Index own = level - (part.coding == Coding::Treatment);
    const Index begin = isSingle ? std::max<Index>(own, 0) : 0;
    const Index end = isSingle ? std::min(own + 1, part.width) : part.width;
    for (Index j = begin; j < end; ++j) {
      const double contrast = part.contrast(level, j);
      for (Index k = 0; k < outer; ++k) {
        for (Index i = 0; i < inner; ++i)
          to((k * part.size + level) * inner + i, 0) += contrast * from[(k * part.width + j) * inner + i];
      }
    }
  }
  return to;
}

}  // namespace

DesignProduct::DesignProduct(const Design& design, ConstVectorView b) : design_(design), b_(b) {
  expectSize(b, design.cols);
  for (const Term& term : design.terms) {
    if (term.parts.empty() || term.isPlainNumbers()) continue;
    Effects& effects = effects_.emplace_back();
    effects.term.parts = term.parts;
    effects.term.slots = term.slots;
    effects.values = copyOf(asColumn(b.segment(term.first, term.width)), {});
    for (Part& part : effects.term.parts) {
      if (part.coding != Coding::Numbers && part.coding != Coding::None) {
        effects.values = spreadOverLevels(part, effects.values.col(0), effects.term.width);
        part = {Coding::None, part.source, part.size, part.size, {}};
      }
      effects.term.width *= part.width;
    }
  }
}

void DesignProduct::addNumbers(const Term& term, Index first, VectorView product) const {
  constexpr Index kGatheredRows = 128;
  const ConstMatrixView x = design_.numbers.block(first, term.parts[0].source, product.size, term.width);
  const ConstVectorView b = b_.segment(term.first, term.width);
  if (x.hasContiguousColumns()) return addColumns(1, x, b, product);
  const Workspace buffer(std::min(kGatheredRows, x.rows), x.cols);
  for (Index i = 0; i < x.rows; i += kGatheredRows) {
    const MatrixView tile = buffer.topRows(std::min(kGatheredRows, x.rows - i));
    copyTile(x.middleRows(i, tile.rows), tile);
    addColumns(1, tile, b, product.segment(i, tile.rows));
  }
}

void DesignProduct::write(Index first, VectorView product) const {
  double constant = 0;
  for (const Term& term : design_.terms) constant += term.parts.empty() ? b_[term.first] : 0;
  std::fill(product.begin(), product.end(), constant);
  for (const Term& term : design_.terms) {
    if (term.isPlainNumbers()) addNumbers(term, first, product);
  }
  std::int32_t cells[kSlotRows];
  double values[kSlotRows];
  for (const Effects& effects : effects_) {
    for (Index start = 0; start < product.size; start += kSlotRows) {
      const Index count = std::min(kSlotRows, product.size - start);
      for (Index slot = 0; slot < effects.term.slots; ++slot) {
        design_.readSlot(effects.term, slot, first + start, {cells, count}, {values, count});
        // Only a missing level has no cell, and its value is NaN.
        for (Index i = 0; i < count; ++i) product[start + i] += effects.values.data[std::max(cells[i], 0)] * values[i];
      }
    }
  }
}

void multiplyDesign(const Design& design, ConstVectorView b, VectorView product, const Context& context) {
  expectSize(product, design.rows);
  const DesignProduct rows(design, b);
  context.sizedFor(productWork(design.rows, rows.terms(), 8))
      .parallelRanges(design.rows, kRowsPerTask,
                      [&](Index first, Index count) { rows.write(first, product.segment(first, count)); });
}

void linearPredictor(DesignArrays arrays, ConstVectorView b, std::optional<ConstVectorView> offset, VectorView product,
                     const Context& context) {
  if (offset) expectSize(*offset, product.size);
  multiplyDesign(Design(arrays), b, product, context);
  if (offset) addScaled(1, *offset, product);
}

}  // namespace eigenstat::core
