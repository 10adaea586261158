#include "core/stats/least_squares.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/design/product.h"
#include "core/stats/normal_equations.h"
#include "core/stats/refinement.h"

namespace eigenstat::core {
namespace {

/// Below this condition number a solution has about twelve digits without refinement.
constexpr double kRefineFrom = 100;
/// Past this, which only a tiny `tol` lets through, refinement would diverge.
constexpr double kRefineUpTo = 0.01 / kEpsilon;

/// Whether to try the cross-product on a sample of rows: the trial must be cheap, and likely to succeed.
bool isWorthTrial(const Design& x) { return x.rows >= 1 << 15 && x.cols <= 256; }

Solution solveProblem(const Problem& problem, LmMethod method, double tol, const Context& context) {
  if (problem.x.cols == 0) method = LmMethod::OrderedQr;
  const double share = static_cast<double>(problem.x.rows) / static_cast<double>(problem.x.rows + 2 * problem.x.cols);
  if (usesNormalEquations(method) && problem.x.rows >= problem.x.cols) {
    const Workspace crossProduct = tallCrossProduct(problem.weightedRows(), context.part(0, share));
    if (auto solution = solveNormalEquations(crossProduct, method, tol, context.part(share, 1)))
      return std::move(*solution);
  }
  std::optional<Workspace> triangle;
  if (method == LmMethod::PivotedQr && isWorthTrial(problem.x))
    triangle = triangleIfWellConditioned(problem.weightedRows(), context.part(0, share));
  if (!triangle) triangle = problem.triangle(context.part(0, share));
  return solveFromTriangle(std::move(*triangle), method, tol, context.part(share, 1));
}

}  // namespace

void writeResiduals(const Problem& problem, ConstVectorView coefficients, VectorView fitted, VectorView residuals,
                    const Context& context) {
  constexpr Index kRowsPerTask = 2048;
  expectSize(fitted, problem.x.rows);
  const DesignProduct product(problem.x, coefficients);
  const Index tasks = ceilDiv(fitted.size, kRowsPerTask);
  context.sizedFor(productWork(fitted.size, product.terms() + 2, 8)).parallelFor(tasks, [&](Index task) {
    // Backwards, since the rows that the fit read last may still be in cache.
    const Index first = (tasks - 1 - task) * kRowsPerTask;
    const Index count = std::min(kRowsPerTask, fitted.size - first);
    product.write(first, fitted.segment(first, count));
    for (Index i = first; i < first + count; ++i) residuals[i] = problem.y[i] - fitted[i];
  });
}

void applySolution(const Problem& problem, const Solution& solution, VectorView coefficients, VectorView fitted,
                   VectorView residuals, const Context& context) {
  const Vector first = solution.usersCoefficients();
  std::copy(first.begin(), first.end(), coefficients.begin());
  const double condition = solution.condition();
  const bool refined = condition > kRefineFrom && condition < kRefineUpTo &&
                       refine(problem, solution, coefficients, fitted, residuals, context);
  if (!refined) writeResiduals(problem, coefficients, fitted, residuals, context);
}

FitFacts factsOf(const Problem& problem, Index observations, Index rank, ConstVectorView residuals,
                 const Context& context) {
  const double length = weightedLength(residuals, 0, problem.weights, context);
  if (!std::isfinite(length)) problem.reportNotFinite();
  const Index df = std::max<Index>(observations - rank, 0);
  return {rank, df, df > 0 ? length / std::sqrt(static_cast<double>(df)) : kNaN, length};
}

FitFacts fitLeastSquares(ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights, LmMethod method,
                         double tol, VectorView coefficients, VectorView se, VectorView fitted, VectorView residuals,
                         const Context& context) {
  const Problem problem{Design(x), y, weights};
  const Index observations = problem.validate();
  for (const VectorView perColumn : {coefficients, se}) expectSize(perColumn, x.cols);
  for (const VectorView perRow : {fitted, residuals}) expectSize(perRow, x.rows);

  const Solution solution = solveProblem(problem, method, tol, context.part(0, 0.8));
  applySolution(problem, solution, coefficients, fitted, residuals, context.part(0.8, 1));
  const FitFacts facts = factsOf(problem, observations, solution.rank(), residuals, context);
  solution.report(facts.s, coefficients, se, std::nullopt);
  return facts;
}

}  // namespace eigenstat::core
