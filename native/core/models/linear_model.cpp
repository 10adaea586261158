#include "core/models/linear_model.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/models/row_sums.h"
#include "core/stats/normal_equations.h"

namespace eigenstat::core {
namespace {

/// y less the offset, in `storage` where there is one.
ConstVectorView withoutOffset(ConstVectorView y, std::optional<ConstVectorView> offset, Workspace& storage,
                              const Context& context) {
  if (!offset) return y;
  expectSize(*offset, y.size);
  storage = copyOf(asColumn(y), context);
  addScaled(-1, *offset, storage.col(0));
  return storage.col(0);
}

double weightedMean(ConstVectorView values, std::optional<ConstVectorView> weights, const Context& context) {
  // Sum the differences from one of the values, so that a large mean costs no precision.
  Index first = 0;
  while (weights && first + 1 < values.size && (*weights)[first] == 0) ++first;
  const auto [weight, sum] = sumOverRows<2>(values.size, context, [&](Index i, auto& sums) {
    sums[0] += weights ? (*weights)[i] : 1;
    sums[1] += (weights ? (*weights)[i] : 1) * (values[i] - values[first]);
  });
  return values[first] + sum / weight;
}

/// Whether all the values that have weight lie within a factor of two of `level`, so that subtracting it is exact.
bool areNear(double level, ConstVectorView values, std::optional<ConstVectorView> weights) {
  for (Index i = 0; i < values.size; ++i) {
    if (weights && (*weights)[i] == 0) continue;
    if (!(values[i] / level >= 0.5 && values[i] / level <= 2)) return false;
  }
  return true;
}

/// Reduces the rows after subtracting commonLevel from y, since a large mean would cost the sums of squares their
/// precision. Returns the amount to add back to the intercept.
double reduceAboutLevel(const Problem& problem, LinearMethod method, const ReducedRows& reduction,
                        const Context& context) {
  const ReductionMethod how{method.isWide, !method.isWide && usesNormalEquations(method.method)};
  const double level =
      method.startsWithIntercept && problem.x.cols > 0 ? commonLevel(problem.y, problem.weights, context) : 0;
  if (level == 0) {
    reduce(problem, how, reduction, context);
    return 0;
  }
  const Workspace y(problem.x.rows, 1);
  forEachRow(y.rows, context,
             [&](Index i) { y(i, 0) = problem.weights && (*problem.weights)[i] == 0 ? 0 : problem.y[i] - level; });
  reduce({problem.x, y.col(0), problem.weights}, how, reduction, context);
  const Workspace firstRow(1, problem.x.cols);
  problem.x.read(0, firstRow);
  return level / firstRow(0, 0);
}

}  // namespace

double commonLevel(ConstVectorView values, std::optional<ConstVectorView> weights, const Context& context) {
  const double mean = weightedMean(values, weights, context.quiet());
  return areNear(mean, values, weights) ? mean : 0;
}

Index reduceDistinctColumns(DesignArrays arrays, LinearRows rows, MatrixView triangle, const Context& context) {
  Workspace storage;
  const Problem problem{Design(arrays), withoutOffset(rows.y, rows.offset, storage, context), rows.weights};
  const Index observations = problem.validate();
  expectShape(triangle, problem.x.cols + 1, problem.x.cols + 1);
  const std::optional<Workspace> found = triangleIfWellConditioned(problem.weightedRows(), context);
  if (!found) return 0;
  copy(*found, triangle, context.quiet());
  return observations;
}

void linearResiduals(DesignArrays arrays, LinearRows rows, ConstVectorView coefficients, VectorView fitted,
                     VectorView residuals, const Context& context) {
  Workspace storage;
  const Problem problem{Design(arrays), withoutOffset(rows.y, rows.offset, storage, context), std::nullopt};
  problem.validateShapes();
  expectSize(coefficients, problem.x.cols);
  for (const VectorView perRow : {fitted, residuals}) expectSize(perRow, problem.x.rows);
  writeResiduals(problem, coefficients, fitted, residuals, context);
  if (rows.offset) addScaled(1, *rows.offset, fitted);
}

LinearModelFacts fitLinearModel(DesignArrays arrays, LinearRows rows, LinearMethod method, ReducedRows reduction,
                                std::optional<double> reducedAbout, VectorView coefficients, Uncertainty uncertainty,
                                VectorView fitted, VectorView residuals, const Context& context) {
  Workspace storage;
  const Problem problem{Design(arrays), withoutOffset(rows.y, rows.offset, storage, context), rows.weights};
  const Index observations = problem.validate();
  for (const VectorView perColumn : {coefficients, uncertainty.se}) expectSize(perColumn, problem.x.cols);
  for (const VectorView perRow : {fitted, residuals}) expectSize(perRow, problem.x.rows);

  if (reducedAbout) {
    reduction.validate();
    expect(reduction.groups() + reduction.others() == problem.x.cols, "a reduction of the design's columns");
    expect(method.isWide || (reduction.groups() == 0 && reduction.within.rows <= reduction.within.cols), "a triangle");
    expect(!std::isnan(maxAbs(reduction.within, context.quiet())), "a finite reduction");
    expect(*reducedAbout == 0 || problem.x.cols > 0, "an intercept, to take the level");
  }
  const double intercept =
      reducedAbout ? *reducedAbout : reduceAboutLevel(problem, method, reduction, context.part(0, 0.7));
  FitFacts fit;
  double condition = 0;
  if (method.isWide) {
    const Elimination elimination(reduction, method.tol, std::nullopt, context.part(0.7, 0.9));
    const Vector values = elimination.coefficients();
    std::copy(values.begin(), values.end(), coefficients.begin());
    if (intercept != 0) coefficients[0] += intercept;
    writeResiduals(problem, coefficients, fitted, residuals, context.part(0.9, 1));
    fit = factsOf(problem, observations, elimination.rank(), residuals, context);
    elimination.report(fit.s, coefficients, uncertainty, context.quiet());
  } else {
    const Workspace triangle = copyOf(reduction.within, context.quiet());
    if (intercept != 0) triangle(0, problem.x.cols) += intercept * triangle(0, 0);
    const Solution solution = solveFromTriangle(triangle, problem.x.cols == 0 ? LmMethod::OrderedQr : method.method,
                                                method.tol, context.part(0.7, 0.8));
    applySolution(problem, solution, coefficients, fitted, residuals, context.part(0.8, 1));
    fit = factsOf(problem, observations, solution.rank(), residuals, context);
    condition = solution.condition();
    solution.report(fit.s, coefficients, uncertainty.se, uncertainty.root);
  }
  const LinearModelFacts facts{
      fit.rank,
      fit.dfResidual,
      fit.s,
      fit.residualLength,
      weightedLength(fitted, 0, rows.weights, context),
      weightedLength(fitted, weightedMean(fitted, rows.weights, context), rows.weights, context),
      condition};
  if (rows.offset) addScaled(1, *rows.offset, fitted);
  return facts;
}

}  // namespace eigenstat::core
