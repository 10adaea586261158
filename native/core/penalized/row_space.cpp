#include "core/penalized/row_space.h"

#include <cmath>

#include "core/dense/cholesky.h"
#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/product.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/penalized/column_products.h"

namespace eigenstat::core::penalized {

bool RowSpace::suits(const Columns& x, const Penalty& penalty) {
  constexpr Index kMaxRows = 2000;
  if (x.sparseCount > 0 || x.rows > kMaxRows) return false;
  Index count = 0;
  for (Index j = 0; j < x.cols; ++j) {
    if (penalty.l1[j] == HUGE_VAL) continue;
    if (penalty.l1[j] > 0 || penalty.l2[j] == 0) return false;
    ++count;
  }
  return count >= 2 * x.rows;
}

RowSpace::RowSpace(const Sample& sample, const Penalty& penalty, const Context& context)
    : x_(sample.x), context_(context), first_(penalty), free_(freeCoordinates(penalty)), root_(x_.rows, x_.rows) {
  constexpr Index kTileColumns = 512;
  fill(root_, 0);
  const Workspace buffer(x_.rows, kTileColumns);
  for (Index first = 0; first < sizeOf(free_); first += kTileColumns) {
    const MatrixView tile = buffer.leftCols(std::min(kTileColumns, sizeOf(free_) - first));
    fill(tile, 0);
    forEachColumn(tile, context_, [&](Index k) {
      const double weight = 1 / std::sqrt(penalty.l2[free_[first + k]]);
      addDenseColumns(x_, {&free_[first + k], 1}, {&weight, 1}, 0, tile.col(k));
    });
    updateByProduct(tile, tile.transposed(), root_, Update::Add, context_, Triangle::Lower);
  }
  // Rows may repeat, and the matrix is then singular.
  for (Index i = 0; i < x_.rows; ++i) root_(i, i) += 1e-13 * root_(i, i) + 1e-30;
  if (factorCholesky(root_, context_) || std::isnan(maxAbs(root_, context_))) return;
  keepTriangle(root_, Triangle::Lower, context_);
  rootColumns_.emplace(Design(root_), sample.hasIntercept, context_);
  // The columns share one penalty, so they must share one unit.
  std::fill(rootColumns_->units.begin(), rootColumns_->units.end(), 1.0);
  fitter_ = wideFitter({*rootColumns_, sample.response, sample.w, sample.hasIntercept}, nullptr, context_);
}

std::optional<double> RowSpace::solve(double lambda, Effort effort, VectorView beta, double& intercept) {
  const Penalty penalty{lambda, Vector(x_.rows, 0), Vector(x_.rows, lambda / first_.lambda)};
  if (!fitter_ || !fitter_->solve(penalty, {effort.tol, 1, effort.maxPasses})) return std::nullopt;
  Vector ofRows = fitter_->beta;
  solveTriangular(root_.transposed(), Triangle::Upper, Diagonal::Stored, asColumn(VectorView(ofRows)), context_);
  Vector dots(free_.size());
  dotEachColumn(x_, free_, ofRows, dots, context_);
  for (Index k = 0; k < sizeOf(free_); ++k) beta[free_[k]] = dots[k] / first_.l2[free_[k]];
  intercept = fitter_->intercept - dot(fitter_->beta, rootColumns_->centres);
  return fitter_->loss + penalty.at(fitter_->beta);
}

}  // namespace eigenstat::core::penalized
