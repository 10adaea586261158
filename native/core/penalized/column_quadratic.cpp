#include "core/penalized/column_quadratic.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/penalized/column_products.h"

namespace eigenstat::core::penalized {

ColumnQuadratic::ColumnQuadratic(const Columns& x, bool hasIntercept, const Context& context)
    : x_(x),
      hasIntercept_(hasIntercept),
      context_(context.quiet()),
      means_(x.cols),
      curvatures_(x.cols),
      scratch_(x.rows) {}

void ColumnQuadratic::start(ConstVectorView r, ConstVectorView v, const RowSums& sums) {
  v_ = v;
  totalWeight_ = sums.curvature;
  residuals_.assign(r.begin(), r.end());
  shift_ = 0;
  firstInterceptStep_ = hasIntercept_ ? sums.residual / sums.curvature : 0;
  addScaled(-firstInterceptStep_, v, residuals_);
}

void ColumnQuadratic::describe(Index j, Moments moments) {
  means_[j] = hasIntercept_ ? moments.sum / totalWeight_ : 0;
  curvatures_[j] = std::max(moments.square - moments.sum * means_[j], 8 * kEpsilon * moments.square);
}

double ColumnQuadratic::slope(Index j) const {
  return dotColumn(x_, j, residuals_) + shift_ * totalWeight_ * means_[j];
}

void ColumnQuadratic::move(Index j, double step) {
  addWeightedColumn(x_, j, -step, v_, residuals_);
  shift_ += step * means_[j];
}

void ColumnQuadratic::slopes(ConstIndexView list, VectorView result) const {
  dotEachColumn(x_, list, residuals_, result, context_);
  for (Index k = 0; k < list.size; ++k) result[k] += shift_ * totalWeight_ * means_[list[k]];
}

double ColumnQuadratic::combine(ConstIndexView list, ConstVectorView d) {
  std::fill(scratch_.begin(), scratch_.end(), 0.0);
  addColumnsTimes(x_, list, d, scratch_, context_);
  double mean = 0;
  for (Index k = 0; k < list.size; ++k) mean += means_[list[k]] * d[k];
  return mean;
}

void ColumnQuadratic::moveAll(ConstIndexView list, ConstVectorView steps) {
  shift_ += combine(list, steps);
  for (Index i = 0; i < x_.rows; ++i) residuals_[i] -= scratch_[i] * v_[i];
}

void ColumnQuadratic::times(ConstIndexView list, ConstVectorView d, VectorView result) {
  const double mean = combine(list, d);
  for (Index i = 0; i < x_.rows; ++i) scratch_[i] = (scratch_[i] - mean) * v_[i];
  dotEachColumn(x_, list, scratch_, result, context_);
}

bool ColumnQuadratic::areDense(ConstIndexView list) const {
  return std::none_of(list.begin(), list.end(), [&](Index j) { return x_.isSparse(j); });
}

void ColumnQuadratic::denseBlock(ConstIndexView rows, ConstIndexView cols, MatrixView result) const {
  constexpr Index kTileRows = 256;
  const bool isSquare = rows.size == cols.size && std::equal(rows.begin(), rows.end(), cols.begin());
  const Workspace left(kTileRows + 8, rows.size);
  const Workspace right(kTileRows + 8, isSquare ? 0 : cols.size);
  for (Index first = 0; first < x_.rows; first += kTileRows) {
    const Index count = std::min(kTileRows, x_.rows - first);
    double roots[kTileRows];
    for (Index i = 0; i < count; ++i) roots[i] = std::sqrt(v_[first + i]);
    const auto read = [&](ConstIndexView list, MatrixView tile) {
      forEachColumn(tile, context_, [&](Index k) {
        const double* const cells = x_.cells[list[k]] + first;
        const double centre = x_.centres[list[k]];
        const double unit = x_.units[list[k]];
        const double mean = means_[list[k]];
        double* const to = tile.at(0, k);
        for (Index i = 0; i < tile.rows; ++i) to[i] = ((cells[i] - centre) * unit - mean) * roots[i];
      });
      return tile;
    };
    const ConstMatrixView a = read(rows, left.topRows(count));
    updateByProduct(a.transposed(), isSquare ? a : ConstMatrixView(read(cols, right.topRows(count))), result,
                    first == 0 ? Update::Assign : Update::Add, context_,
                    isSquare ? std::optional(Triangle::Lower) : std::nullopt);
  }
  if (isSquare) mirrorLower(result, context_);
}

void ColumnQuadratic::block(ConstIndexView rows, ConstIndexView cols, MatrixView result) const {
  constexpr Index kMinProductColumns = 8;
  if (cols.size >= kMinProductColumns && areDense(rows) && areDense(cols)) return denseBlock(rows, cols, result);
  const Context sized = context_.sizedFor(2 * cellsOf(x_, rows) * static_cast<double>(cols.size));
  sized.parallelRanges(cols.size, cols.size / 16 + 1, [&](Index first, Index count) {
    Vector weighted(x_.rows);
    for (Index k = first; k < first + count; ++k) {
      const Index j = cols[k];
      addWeightedColumn(x_, j, 1, v_, weighted);
      dotEachColumn(x_, rows, weighted, result.col(k), context_.serial());
      for (Index i = 0; i < rows.size; ++i) result(i, k) -= totalWeight_ * means_[rows[i]] * means_[j];
      if (x_.isSparse(j)) {
        sparse::forEntries(x_.byColumn, j, [&](Index i, double) { weighted[i] = 0; });
      } else {
        std::fill(weighted.begin(), weighted.end(), 0.0);
      }
    }
  });
}

double ColumnQuadratic::timesCost(ConstIndexView list) const {
  return 2 * (cellsOf(x_, list) + static_cast<double>(x_.rows));
}

double ColumnQuadratic::blockCost(ConstIndexView list) const {
  return cellsOf(x_, list) * (2 + static_cast<double>(list.size) / (areDense(list) ? 8 : 1));
}

}  // namespace eigenstat::core::penalized
