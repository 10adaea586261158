// A panel is factored recursively, after Toledo, "Locality of reference in LU decomposition with partial pivoting"
// (1997).
#include "core/dense/lu_factor.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/look_ahead.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/runtime/platform/intrinsics.h"

namespace eigenstat::core {
namespace {

constexpr Index kLeafWidth = 16;

/// Exchanges row k with row swaps[k] − shift, for each k in turn.
void swapRows(MatrixView a, ConstIndexView swaps, Index shift, const Context& context) {
  forEachColumn(a, context, [&](Index j) {
    double* const column = a.at(0, j);
    // The pivots' rows are scattered, so the processor would not fetch them ahead by itself.
    const double* const next = a.at(0, std::min(j + 1, a.cols - 1));
    for (Index k = 0; k < swaps.size; ++k) {
      const Index row = swaps[k] - shift;
      platform::prefetch(next + row);
      std::swap(column[k], column[row]);
    }
  });
}

void factorRealLeaf(MatrixView a, IndexView swaps) {
  for (Index j = 0; j < a.cols; ++j) {
    eliminateInColumn(a, j);
    const VectorView column = a.col(j);
    const Index pivot = j + pivotOf(column.from(j));
    swaps[j] = static_cast<std::int32_t>(pivot);
    for (Index k = 0; k < a.cols; ++k) std::swap(a(j, k), a(pivot, k));
    if (column[j] != 0) divideBy(column[j], column.from(j + 1));
  }
}

/// Applies a factored panel to later columns, which have the same rows.
void eliminate(ConstMatrixView panel, ConstIndexView swaps, Index shift, MatrixView later, const LuLayout& layout,
               const Context& context) {
  const MatrixView columns(later.data, later.rows, later.cols / layout.blockSize, 1,
                           later.colStride * layout.blockSize);
  const MatrixView top = columns.topRows(panel.cols);
  // A strip's top rows are still in the cache after the exchanges.
  constexpr Index kStrip = 2 * kTileGrain;
  const Context strips = context.quiet().sizedFor(productWork(top.rows, top.rows, top.cols));
  strips.parallelRanges(top.cols, kStrip, [&](Index first, Index count) {
    swapRows(columns.middleCols(first, count), swaps, shift, context.serial());
    solveTriangular(panel.topRows(panel.cols), Triangle::Lower, Diagonal::Unit, top.middleCols(first, count),
                    context.serial());
  });
  updateByProduct(panel.corner(panel.cols, 0), top, columns.corner(panel.cols, 0), Update::Subtract, context);
}

void shiftRows(IndexView swaps, Index shift) {
  for (std::int32_t& row : swaps) row += static_cast<std::int32_t>(shift);
}

/// For a matrix at least as tall as it is wide.
void factorByHalves(MatrixView a, IndexView swaps, const LuLayout& layout, const Context& context) {
  if (a.cols <= kLeafWidth) return layout.factorLeaf(a, swaps);
  const Index half = splitPoint(a.cols);
  factorByHalves(a.leftCols(half), swaps.head(half), layout, context);
  eliminate(a.leftCols(half), swaps.head(half), 0, a.corner(0, half), layout, context);
  factorByHalves(a.corner(half, half), swaps.from(half), layout, context);
  swapRows(a.block(half, 0, a.rows - half, half), swaps.from(half), 0, context);
  shiftRows(swaps.from(half), half);
}

}  // namespace

const LuLayout kRealLayout{1, factorRealLeaf};

Index pivotOf(ConstVectorView column) {
  const double largest = maxAbs(column);
  const auto found = std::find_if(column.begin(), column.end(), [=](double x) { return !(std::abs(x) < largest); });
  return found == column.end() ? 0 : found - column.begin();
}

void eliminateInColumn(MatrixView leaf, Index j) {
  const VectorView column = leaf.col(j);
  for (Index k = 0; k < j; ++k) {
    for (Index i = k + 1; i < j; ++i) column[i] -= leaf(i, k) * column[k];
  }
  addColumns(-1, leaf.block(j, 0, leaf.rows - j, j), column.head(j), column.from(j));
}

Indices factorLu(MatrixView a, const LuLayout& layout, const Context& context) {
  const Index n = a.rows;
  Indices swaps(n);
  const auto swapsOf = [&](ColumnRange panel) { return IndexView(swaps).segment(panel.first, panel.count); };
  const auto below = [&](ColumnRange panel, ColumnRange columns) {
    return a.corner(panel.first, columns.first).leftCols(columns.count);
  };
  factorLookingAhead(
      n, context,
      [&](ColumnRange panel, const Context& step) {
        factorByHalves(below(panel, panel), swapsOf(panel), layout, step);
        shiftRows(swapsOf(panel), panel.first);
        return true;
      },
      [&](ColumnRange panel, ColumnRange columns, const Context& step) {
        eliminate(below(panel, panel), swapsOf(panel), panel.first, below(panel, columns), layout, step);
      });
  // Checking the diagonal is enough: updates never skip zeros, so any overflow propagates to a later pivot.
  for (Index k = 0; k < n; ++k) {
    if (!std::isfinite(a(k, k))) reportOverflow();
  }
  return swaps;
}

void forwardSubstitute(ConstMatrixView factors, ConstIndexView swaps, MatrixView b, const Context& context) {
  const Index n = factors.rows;
  for (ColumnRange panel = panelAt(0, n); panel.count > 0; panel = panelAt(panel.end(), n)) {
    eliminate(factors.corner(panel.first, panel.first).leftCols(panel.count), swaps.segment(panel.first, panel.count),
              panel.first, b.corner(panel.first, 0), kRealLayout, context.cubicPart(panel.first, panel.end(), n));
  }
}

void finishExchanges(MatrixView factors, ConstIndexView swaps, const Context& context) {
  const Index n = factors.rows;
  for (ColumnRange panel = panelAt(0, n); panel.end() < n; panel = panelAt(panel.end(), n)) {
    swapRows(factors.corner(panel.end(), panel.first).leftCols(panel.count), swaps.from(panel.end()), panel.end(),
             context);
  }
}

}  // namespace eigenstat::core
