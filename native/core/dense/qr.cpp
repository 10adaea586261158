#include "core/dense/qr.h"

#include "core/dense/matrix_vector.h"

namespace eigenstat::core {
namespace {

constexpr Index kLeafWidth = 8;
/// So few cells stay in cache, where single reflectors are as quick as blocks.
constexpr Index kCachedCells = 1 << 15;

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
  for (Index j = 0; j < taus.size; j += width) {
    const Index count = std::min(width, taus.size - j);
    const Context step = context.cubicPart(j, j + count, taus.size);
    const MatrixView panel = a.corner(j, j).leftCols(count);
    factorQr(panel, taus.segment(j, count), step.quiet());
    Reflectors{panel, taus.segment(j, count)}.applyTransposed(a.corner(j, j + count), step);
  }
}

}  // namespace eigenstat::core
