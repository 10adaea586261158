#include "core/dense/qr.h"

#include "core/dense/matrix_vector.h"
#include "core/dense/packed_reflectors.h"

namespace eigenstat::core {
namespace {

constexpr Index kLeafWidth = 8;
/// A matrix of at most this many cells stays in cache, where single reflectors are as fast as blocks.
constexpr Index kCachedCells = 1 << 15;

/// Factorises whole panels for as long as many columns follow, and gives the first column that is left. A panel's work
/// is mostly serial, so it is done while other threads still apply the panel before.
Index factorLeadingPanels(MatrixView a, VectorView taus, const Context& context) {
  constexpr Index kWidth = kReflectorBlock;
  const auto isLeading = [&](Index j) {
    return j + kWidth <= taus.size && PackedReflectors::suit(a.corner(j, j + kWidth));
  };
  const auto factorPanel = [&](Index j) {
    const MatrixView panel = a.corner(j, j).leftCols(kWidth);
    factorQr(panel, taus.segment(j, kWidth), context.quiet());
    return PackedReflectors({panel, taus.segment(j, kWidth)}, true, context.quiet());
  };
  if (!isLeading(0)) return 0;
  PackedReflectors next = factorPanel(0);
  for (Index j = 0;; j += kWidth) {
    const PackedReflectors packed = std::move(next);
    const MatrixView rest = a.corner(j, j + kWidth);
    const Context step = context.cubicPart(j, j + kWidth, taus.size);
    if (!isLeading(j + kWidth)) {
      packed.apply(rest, step);
      return j + kWidth;
    }
    packed.apply(rest.corner(0, kWidth), step, [&] {
      packed.apply(rest.leftCols(kWidth), step.serial());
      next = factorPanel(j + kWidth);
    });
  }
}

}  // namespace

void factorQr(MatrixView a, VectorView taus, const Context& context) {
  if (a.cols <= kLeafWidth || a.rows * a.cols <= kCachedCells) {
    for (Index j = 0; j < taus.size; ++j) {
      context.checkpoint();
      const VectorView tail = a.col(j).from(j + 1);
      taus[j] = makeReflector(a(j, j), tail);
      reflectColumns(taus[j], tail, a.corner(j, j + 1).topRows(1), a.corner(j + 1, j + 1));
    }
    return;
  }
  const Index width = a.cols > kReflectorBlock ? kReflectorBlock : kLeafWidth;
  for (Index j = factorLeadingPanels(a, taus, context); j < taus.size; j += width) {
    const Index count = std::min(width, taus.size - j);
    const Context step = context.cubicPart(j, j + count, taus.size);
    const MatrixView panel = a.corner(j, j).leftCols(count);
    factorQr(panel, taus.segment(j, count), step.quiet());
    Reflectors{panel, taus.segment(j, count)}.applyTransposed(a.corner(j, j + count), step);
  }
}

}  // namespace eigenstat::core
