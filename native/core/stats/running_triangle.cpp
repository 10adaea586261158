#include "core/stats/running_triangle.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/stats/problem.h"

namespace eigenstat::core {
namespace {

/// With this many rows for each column, reducing them by themselves first adds little work.
constexpr Index kTall = 8;

RowSource stacked(const RowSource& top, const RowSource& bottom) {
  return {top.rows + bottom.rows, top.cols, [top, bottom](Index first, MatrixView tile) {
            const Index ofTop = std::clamp<Index>(top.rows - first, 0, tile.rows);
            if (ofTop > 0) top.read(first, tile.topRows(ofTop));
            if (ofTop < tile.rows) bottom.read(first + ofTop - top.rows, tile.corner(ofTop, 0));
          }};
}

}  // namespace

void foldRows(ConstMatrixView earlier, ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights,
              MatrixView triangle, const Context& context) {
  const Index cols = x.cols + 1;
  expectShape(earlier, earlier.rows, cols);
  expectShape(triangle, std::min(earlier.rows + x.rows, cols), cols);
  if (weights) expectSize(*weights, x.rows);
  const bool hasWeight = weights && maxAbs(*weights) != 0;
  Problem{Design(x), y, hasWeight ? weights : std::nullopt}.validate();

  const Problem problem{Design(x), y, weights};
  const bool isTall = x.rows > kTall * cols;
  const Workspace reduced = isTall ? problem.triangle(context) : Workspace();
  const RowSource later = isTall ? rowsOf(reduced) : problem.weightedRows();
  const Workspace r = tallTriangle(stacked(rowsOf(earlier), later), isTall ? context.quiet() : context);
  if (std::isnan(maxAbs(r, context))) problem.reportNotFinite();
  copy(r, triangle, context);
}

}  // namespace eigenstat::core
