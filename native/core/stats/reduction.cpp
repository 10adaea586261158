#include "core/stats/reduction.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/stats/normal_equations.h"
#include "core/stats/wide_reduction.h"

namespace eigenstat::core {

void ReducedRows::validate() const {
  expect(within.rows > 0 && within.cols > 0 && absorbedAt >= 0 && absorbedAt <= others(),
         "a reduction with a response");
  expectColumnMajor(within, within.rows, within.cols);
  expectColumnMajor(means, within.cols, groups());
}

bool reduce(const Problem& problem, ReductionMethod method, const ReducedRows& reduction, const Context& context) {
  reduction.validate();
  const Index cols = problem.x.cols + 1 - reduction.groups();
  expectShape(reduction.within, std::min(problem.x.rows, cols), cols);
  bool suitsCrossProduct = method.triesCrossProduct;
  if (method.isWide) {
    reduceWide(problem, suitsCrossProduct, reduction, context);
  } else {
    expect(reduction.groups() == 0, "no groups, as nothing is absorbed");
    copy(triangleOf(problem.weightedRows(), suitsCrossProduct, context), reduction.within, context.quiet());
  }
  if (std::isnan(maxAbs(reduction.within, context.quiet()))) problem.reportNotFinite();
  return suitsCrossProduct;
}

bool reduceRows(DesignArrays arrays, ConstVectorView y, std::optional<ConstVectorView> weights, ReductionMethod method,
                ReducedRows reduction, const Context& context) {
  const Problem problem{Design(arrays), y, weights};
  problem.validateShapes();
  return reduce(problem, method, reduction, context);
}

void mergeReductions(ReducedRows total, ReducedRows later, const Context& context) {
  total.validate();
  later.validate();
  const Index cols = total.within.cols;
  expectShape(total.within, cols, later.within.cols);
  expectSize(later.weights, total.groups());

  // The difference between a group's two means adds to its within-group scatter: Chan, Golub and LeVeque (1979).
  const Workspace rows(cols, cols + later.within.rows + total.groups());
  copy(total.within.transposed(), rows.leftCols(cols), context);
  copy(later.within.transposed(), rows.middleCols(cols, later.within.rows), context);
  Index count = cols + later.within.rows;
  for (Index g = 0; g < total.groups(); ++g) {
    if (later.weights[g] == 0) continue;
    const double share = later.weights[g] / (total.weights[g] + later.weights[g]);
    const double root = std::sqrt(total.weights[g] * share);
    for (Index j = 0; j < cols; ++j) {
      const double gap = later.means(j, g) - total.means(j, g);
      rows(j, count) = root * gap;
      total.means(j, g) += share * gap;
    }
    count += root > 0;
    total.weights[g] += later.weights[g];
  }
  const auto read = [&](Index first, MatrixView tile) {
    copyTile(rows.middleCols(first, tile.rows).transposed(), tile);
  };
  copy(tallTriangle({count, cols, read}, context), total.within, context.quiet());
  requireNoOverflow(total.within, context.quiet());
}

}  // namespace eigenstat::core
