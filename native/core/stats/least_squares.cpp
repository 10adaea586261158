#include "core/stats/least_squares.h"

#include <cmath>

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

Solution solveDesign(const Design& design, LmMethod method, double tol, const Context& context) {
  if (design.x.cols == 0) method = LmMethod::OrderedQr;
  const double share = static_cast<double>(design.x.rows) / static_cast<double>(design.x.rows + 2 * design.x.cols);
  if (usesNormalEquations(method) && design.x.rows >= design.x.cols) {
    const Workspace crossProduct = tallCrossProduct(design.weightedRows(), context.part(0, share));
    if (auto solution = solveNormalEquations(crossProduct, method, tol, context.part(share, 1)))
      return std::move(*solution);
  }
  return solveFromTriangle(design.triangle(context.part(0, share)), method, tol, context.part(share, 1));
}

void writeResiduals(const Design& design, ConstVectorView coefficients, VectorView fitted, VectorView residuals,
                    const Context& context) {
  multiplyTall(design.x, coefficients, fitted, context);
  const Index step = 1 << 16;
  context.quiet().parallelRanges(fitted.size, step, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) residuals[i] = design.y[i] - fitted[i];
  });
}

}  // namespace

FitFacts fitLeastSquares(ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights, LmMethod method,
                         double tol, VectorView coefficients, VectorView se, std::optional<MatrixView> root,
                         VectorView fitted, VectorView residuals, const Context& context) {
  const Design design{x, y, weights};
  const Index observations = design.validate();
  for (const VectorView perColumn : {coefficients, se}) expectSize(perColumn, x.cols);
  for (const VectorView perRow : {fitted, residuals}) expectSize(perRow, x.rows);

  const Solution solution = solveDesign(design, method, tol, context.part(0, 0.8));
  const Vector first = solution.usersCoefficients();
  std::copy(first.begin(), first.end(), coefficients.begin());
  const double condition = solution.condition();
  const bool refined = condition > kRefineFrom && condition < kRefineUpTo &&
                       refine(design, solution, coefficients, fitted, residuals, context.part(0.8, 1));
  if (!refined) writeResiduals(design, coefficients, fitted, residuals, context.part(0.8, 1));

  const double length = weightedLength(residuals, 0, weights, context);
  if (!std::isfinite(length)) design.reportNotFinite();
  const Index df = std::max<Index>(observations - solution.rank(), 0);
  const double s = df > 0 ? length / std::sqrt(static_cast<double>(df)) : kNaN;
  solution.report(s, coefficients, se, root);
  return {solution.rank(), df, s, length};
}

}  // namespace eigenstat::core
