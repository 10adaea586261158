#include "core/multivariate/principal_components.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/product.h"
#include "core/dense/tall_qr.h"
#include "core/dense/vectors.h"
#include "core/multivariate/column_summary.h"
#include "core/spectral/svd.h"

namespace eigenstat::core {
namespace {

/// The analysed matrix, which is never stored whole where it is tall: column j is deviation(x) / divisors[j].
struct Standardised {
  void read(Index first, MatrixView tile) const {
    copyTile(x.middleRows(first, tile.rows), tile);
    for (Index j = 0; j < x.cols; ++j) {
      const ColumnSummary column = columns[j];
      const double divisor = divisors[j];
      for (double& cell : tile.col(j)) cell = column.deviation(cell) / divisor;
    }
  }

  ConstMatrixView x;
  std::vector<ColumnSummary> columns;
  Vector divisors;
  /// The power of two by which the whole is multiplied, to keep it in range.
  double factor = 1;
};

ColumnFault findNotFinite(const Standardised& z) {
  for (Index j = 0; j < z.x.cols; ++j) {
    if (z.columns[j].isFinite()) continue;
    Index row = 0;
    while (row + 1 < z.x.rows && std::isfinite(z.x(row, j))) ++row;
    return {j, row, z.x(row, j)};
  }
  return {};
}

/// Without scaling, one factor must serve all columns, or their weights would change.
void shareOneFactor(Standardised& z) {
  double largest = 0;
  for (const auto& column : z.columns) largest = std::max(largest, std::sqrt(column.moments.squares) / column.factor);
  z.factor = normalisingFactor(largest);
  for (const auto& column : z.columns) z.divisors.push_back(column.moments.squares > 0 ? column.factor / z.factor : 1);
}

/// The singular values, and the first right singular vectors.
void decompose(const Standardised& z, VectorView values, MatrixView vectors, const Context& context) {
  const auto [rows, cols] = std::pair(z.x.rows, z.x.cols);
  const bool isTall = 2 * rows > 3 * cols;
  const double share = isTall ? static_cast<double>(rows) / static_cast<double>(rows + 8 * cols) : 0;
  Workspace reduced;
  if (isTall) {
    reduced = tallTriangle({rows, cols, [&](Index first, MatrixView tile) { z.read(first, tile); }},
                           context.part(0, share).sizedFor(productWork(rows, cols + 8, cols)));
  } else {
    reduced = Workspace(rows, cols);
    z.read(0, reduced);
  }
  const Workspace left(reduced.rows, values.size);
  const Workspace right(cols, values.size);
  svd(reduced, SvdMethod::DivideAndConquer, values, left, right, context.part(share, 1));
  copy(right.leftCols(vectors.cols), vectors, context.quiet());
}

void makeLargestPositive(VectorView loadings) {
  const auto byMagnitude = [](double a, double b) { return std::abs(a) < std::abs(b); };
  const double sign = *std::max_element(loadings.begin(), loadings.end(), byMagnitude) < 0 ? -1 : 1;
  // Adding 0 turns −0 into 0.
  for (double& loading : loadings) loading = sign * loading + 0.0;
}

void project(const Standardised& z, ConstMatrixView rotation, MatrixView scores, const Context& context) {
  constexpr Index kTileRows = 512;
  const Context sized = context.sizedFor(productWork(z.x.rows, z.x.cols, scores.cols + 8));
  sized.parallelRanges(z.x.rows, kTileRows, [&](Index first, Index count) {
    const Context step = count == z.x.rows ? sized : sized.serial();
    const Workspace tile(count, z.x.cols);
    z.read(first, tile);
    const MatrixView target = scores.middleRows(first, count);
    multiply(tile, rotation, target, step);
    for (Index j = 0; j < target.cols; ++j) multiplyBy(1 / z.factor, target.col(j));
    requireNoOverflow(target, step.quiet());
  });
}

}  // namespace

ColumnFault principalComponents(ConstMatrixView x, bool centre, bool scale, VectorView centres, VectorView scales,
                                VectorView sdev, MatrixView rotation, MatrixView scores, const Context& context) {
  expectSize(centres, x.cols);
  expectSize(scales, x.cols);
  expectSize(sdev, std::min(x.rows, x.cols));
  expect(rotation.cols > 0 && rotation.cols <= sdev.size, "from one component to as many as there are");
  expectColumnMajor(rotation, x.cols, rotation.cols);
  expectColumnMajor(scores, x.rows, rotation.cols);

  Standardised z{x, summariseColumns(x, context.part(0, 0.05)), {}};
  if (const ColumnFault fault = findNotFinite(z); fault.column >= 0) return fault;
  const auto degrees = static_cast<double>(std::max<Index>(1, x.rows - 1));
  for (Index j = 0; j < x.cols; ++j) {
    ColumnSummary& column = z.columns[j];
    if (!centre) column.moments = column.moments.about(0);
    centres[j] = column.moments.centre / column.factor;
    scales[j] = 1;
    if (!scale) continue;
    if (column.moments.squares == 0) return {j, -1, x(0, j)};
    z.divisors.push_back(std::sqrt(column.moments.squares / degrees));
    scales[j] = z.divisors[j] / column.factor;
    if (std::isinf(scales[j])) reportOverflow();
  }
  if (!scale) shareOneFactor(z);

  decompose(z, sdev, rotation, context.part(0.05, 0.75));
  for (double& value : sdev) value = value / std::sqrt(degrees) / z.factor;
  requireNoOverflow(asColumn(sdev), context.quiet());
  for (Index j = 0; j < rotation.cols; ++j) makeLargestPositive(rotation.col(j));
  project(z, rotation, scores, context.part(0.75, 1));
  return {};
}

}  // namespace eigenstat::core
