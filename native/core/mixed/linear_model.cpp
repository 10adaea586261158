#include "core/mixed/linear_model.h"

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/mixed/blocks.h"
#include "core/mixed/linear_deviance.h"
#include "core/mixed/linear_start.h"
#include "core/mixed/point.h"
#include "core/spectral/symmetric_eigen.h"

namespace eigenstat::core::mixed {
namespace {

using sparse::sizeOf;

bool evaluate(Point& point, LinearDeviance& deviance, const Context& context) {
  return point.evaluate(deviance, std::numeric_limits<double>::infinity(), context);
}

/// Adds a multiple of the coefficients' covariance, at the deviance's last value.
void addCovariance(const LinearRows& rows, const LinearDeviance& deviance, double factor, VectorView sum,
                   const Context& context) {
  const Workspace root(rows.design.cols, rows.rank());
  rows.writeInDesign(deviance.root(context), root, context);
  multiplyBy(deviance.sigma(), {root.data, root.rows * root.cols});
  const Workspace covariance(root.rows, root.rows);
  multiplyByOwnTranspose(root, covariance, context);
  addScaled(factor, {covariance.data, sum.size}, sum);
}

}  // namespace

LinearFacts fitLinearMixed(LinearArrays arrays, std::optional<ConstVectorView> start, LinearResults results,
                           const Context& context) {
  const Context quiet = context.quiet();
  const LinearRows rows(arrays, context.part(0, 0.15));
  const RandomEffects& effects = rows.effects;
  expectSize(results.coefficients, rows.design.cols);
  expectShape(results.root, rows.design.cols, rows.rank());
  expectSize(results.fitted, effects.rows);
  LinearDeviance deviance(rows, quiet);
  const double workPerRow = deviance.work / static_cast<double>(effects.rows);
  const auto sweeps = static_cast<Index>(std::clamp(workPerRow / 100, 0.0, 8.0));
  const Lambdas from = start ? effects.lambdasOf(*start) : linearStart(rows, sweeps, quiet);
  const Optimum optimum = minimise(deviance, effects, from, context.part(0.15, 0.95));
  if (!std::isfinite(optimum.value)) {
    throw Error(kSingular, "expected a response that varies about the fixed and random effects; they fit it exactly");
  }

  Vector solution = deviance.solution(quiet);
  const Vector residuals = deviance.residuals(solution, quiet);
  for (Index i = 0; i < effects.rows; ++i) results.fitted[effects.order[i]] = -residuals[i] / rows.scale;
  addScaled(1, arrays.y, results.fitted);
  rows.writeInDesign(asColumn(ConstVectorView(solution).from(effects.size)), asColumn(results.coefficients), quiet);
  addScaled(1, arrays.leastSquares, results.coefficients);
  const Workspace root = deviance.root(quiet);
  multiplyBy(rows.scale, {root.data, root.rows * root.cols});
  rows.writeInDesign(root, results.root, quiet);
  divideBy(rows.scale, solution);
  effects.writeModes(optimum.lambdas, solution, results.modes);
  effects.writeTheta(optimum.lambdas, results.theta);
  return {optimum.value, deviance.sigma() / rows.scale, optimum.converged, optimum.iterations};
}

void linearDeviancesAt(LinearArrays arrays, ConstMatrixView thetas, VectorView deviances, VectorView sigmas,
                       const Context& context) {
  const Context quiet = context.quiet();
  const LinearRows rows(arrays, quiet);
  expectColumnMajor(thetas, rows.effects.thetaCount(), deviances.size);
  expectSize(sigmas, deviances.size);
  LinearDeviance deviance(rows, quiet);
  for (Index k = 0; k < thetas.cols; ++k) {
    context.checkpoint(static_cast<double>(k) / static_cast<double>(thetas.cols));
    deviances[k] = deviance.value(rows.effects.lambdasOf(thetas.col(k)), quiet);
    sigmas[k] = std::isfinite(deviances[k]) ? deviance.sigma() / rows.scale : kNaN;
  }
}

void conditionalVariances(RandomArrays arrays, std::optional<ConstVectorView> weights, ConstVectorView theta,
                          double sigma, VectorView variances, const Context& context) {
  const RandomEffects effects(arrays, weights, context);
  const Lambdas lambdas = effects.lambdasOf(theta);
  System system(effects, context);
  system.setWeights(weights ? effects.sorted(*weights) : Vector(effects.rows, 1.0), context);
  if (!system.factor(lambdas, context)) return fill(asColumn(variances), kNaN);
  context.checkpoint(0.5);
  system.invert(context);
  system.writeVariances(lambdas, sigma * sigma, variances);
}

Index differentiateCovariance(LinearArrays arrays, ConstVectorView theta, MatrixView jacobians,
                              const Context& context) {
  constexpr double kDifference = 3e-4;
  /// Along a flatter direction than this, the data say nothing.
  constexpr double kMinCurvature = 1e-5;
  const Context quiet = context.quiet();
  const LinearRows rows(arrays, context.part(0, 0.1));
  const Index cells = rows.design.cols * rows.design.cols;
  expectColumnMajor(jacobians, cells, theta.size + 1);
  fill(jacobians, 0);
  LinearDeviance deviance(rows, quiet);
  Point point(rows.effects, rows.effects.lambdasOf(theta));
  const auto giveUp = [&] {
    fill(jacobians.leftCols(1), kNaN);
    return 1;
  };
  if (!evaluate(point, deviance, quiet)) return giveUp();
  // With σ at its best for each θ, the rest of log σ² is independent of θ, and has a variance of 2 / degrees.
  addCovariance(rows, deviance, std::sqrt(2 / deviance.degrees()), jacobians.col(0), quiet);

  // Nothing changes at first with a column of Λ that is 0.
  Indices active;
  for (std::int32_t j = 0; j < theta.size; ++j) {
    if (!point.terms[point.coordinates[j].term].vanishes(point.coordinates[j].col)) active.push_back(j);
  }
  const Index count = sizeOf(active);
  if (count == 0) return 1;
  const Workspace whole(theta.size, theta.size), slopes(cells, count);
  fill(whole, 0);
  fill(slopes, 0);
  for (Index a = 0; a < count; ++a) {
    context.checkpoint(0.1 + 0.9 * static_cast<double>(a) / static_cast<double>(count));
    for (const double length : {kDifference, -kDifference}) {
      Vector step(theta.size);
      step[active[a]] = length;
      Point beside = point.movedBy(step);
      if (!evaluate(beside, deviance, quiet)) return giveUp();
      addScaled(0.5 / length, point.changeTo(beside), whole.col(active[a]));
      addCovariance(rows, deviance, 0.5 / length, slopes.col(a), quiet);
    }
  }
  point.completeHessian(whole);
  const Workspace hessian(count, count), vectors(count, count);
  for (Index j = 0; j < count * count; ++j) hessian.data[j] = whole(active[j % count], active[j / count]);
  Vector curvatures(count);
  symmetricEigenInPlace(hessian, Order::Descending, curvatures, vectors, quiet);
  Index kept = 0;
  for (; kept < count && curvatures[kept] > kMinCurvature; ++kept)
    multiplyBy(std::sqrt(2 / curvatures[kept]), vectors.col(kept));
  multiply(slopes, vectors.leftCols(kept), jacobians.middleCols(1, kept), quiet);
  return kept + 1;
}

}  // namespace eigenstat::core::mixed
