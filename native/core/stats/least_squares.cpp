#include "core/stats/least_squares.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/vectors.h"
#include "core/stats/design.h"
#include "core/stats/normal_equations.h"
#include "core/stats/refinement.h"

namespace eigenstat::core {
namespace {

/// Below this condition number a solution has about twelve digits without refinement.
constexpr double kRefineFrom = 100;
/// Past this, which only a tiny `tol` lets through, refinement would diverge.
constexpr double kRefineUpTo = 0.01 / kEpsilon;

constexpr Index kBlockRows = 4096;

Solution solveDesign(const Design& design, LmMethod method, double tol, const Context& context) {
  const double share = static_cast<double>(design.x.rows) / static_cast<double>(design.x.rows + 2 * design.x.cols);
  if (usesNormalEquations(method) && design.x.rows >= design.x.cols) {
    const Workspace crossProduct = tallCrossProduct(design.weightedRows(), context.part(0, share));
    if (auto solution = solveNormalEquations(crossProduct, method, tol, context.part(share, 1)))
      return std::move(*solution);
  }
  const Workspace triangle = tallTriangle(design.weightedRows(), context.part(0, share));
  if (std::isnan(maxAbs(triangle, context))) design.reportNotFinite();
  return solveFromTriangle(triangle, method, tol, context.part(share, 1));
}

void writeResiduals(const Design& design, ConstVectorView coefficients, VectorView fitted, VectorView residuals,
                    const Context& context) {
  constexpr Index kGatheredRows = 128;
  const ConstMatrixView x = design.x;
  context.sizedFor(passWork(x)).parallelRanges(x.rows, kBlockRows, [&](Index first, Index count) {
    fill(asColumn(fitted.segment(first, count)), 0);
    if (x.hasContiguousColumns()) {
      addColumns(1, x.middleRows(first, count), coefficients, fitted.segment(first, count));
    } else {
      const Workspace buffer(std::min(kGatheredRows, count), x.cols);
      for (Index i = first; i < first + count; i += kGatheredRows) {
        const MatrixView tile = buffer.topRows(std::min(kGatheredRows, first + count - i));
        copyTile(x.middleRows(i, tile.rows), tile);
        addColumns(1, tile, coefficients, fitted.segment(i, tile.rows));
      }
    }
    for (Index i = first; i < first + count; ++i) residuals[i] = design.y[i] - fitted[i];
  });
}

/// The length of √w · residuals.
double weightedLength(ConstVectorView residuals, std::optional<ConstVectorView> weights, const Context& context) {
  Vector lengths(ceilDiv(residuals.size, kBlockRows));
  context.quiet()
      .sizedFor(passWork(asColumn(residuals)))
      .parallelRanges(residuals.size, kBlockRows, [&](Index first, Index count) {
        Vector weighted(weights ? count : 0);
        for (Index i = 0; weights && i < count; ++i)
          weighted[i] = std::sqrt((*weights)[first + i]) * residuals[first + i];
        lengths[first / kBlockRows] = norm(weights ? ConstVectorView(weighted) : residuals.segment(first, count));
      });
  return norm(lengths);
}

void writeStandardErrors(const Solution& solution, double s, VectorView se) {
  Vector row(solution.rank());
  for (Index j = 0; j < se.size; ++j) {
    copyTile(solution.root.middleRows(j, 1).transposed(), asColumn(VectorView(row)));
    se[j] = s / solution.lengths[j] * norm(row);
  }
}

}  // namespace

FitFacts fitLeastSquares(ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights, LmMethod method,
                         double tol, VectorView coefficients, VectorView se, VectorView fitted, VectorView residuals,
                         const Context& context) {
  const Design design{x, y, weights};
  const Index observations = design.validate();
  for (const VectorView perColumn : {coefficients, se}) expectSize(perColumn, x.cols);
  for (const VectorView perRow : {fitted, residuals}) expectSize(perRow, x.rows);

  const Solution solution = solveDesign(design, method, tol, context.part(0, 0.8));
  for (Index j = 0; j < x.cols; ++j) coefficients[j] = solution.coefficients[j] / solution.lengths[j];
  const double condition = solution.condition();
  const bool refined = condition > kRefineFrom && condition < kRefineUpTo &&
                       refine(design, solution, coefficients, fitted, residuals, context.part(0.8, 1));
  if (!refined) writeResiduals(design, coefficients, fitted, residuals, context.part(0.8, 1));

  const double length = weightedLength(residuals, weights, context);
  if (!std::isfinite(length)) design.reportNotFinite();
  const Index df = std::max<Index>(observations - solution.rank(), 0);
  const double s = df > 0 ? length / std::sqrt(static_cast<double>(df)) : kNaN;
  writeStandardErrors(solution, s, se);
  for (const Index j : solution.dropped) coefficients[j] = se[j] = kNaN;
  return {solution.rank(), df, s};
}

}  // namespace eigenstat::core
