#include "core/penalized/quadratic_solver.h"

#include <cmath>

#include "core/dense/vectors.h"

namespace eigenstat::core::penalized {
namespace {

/// The typical number of conjugate gradient iterations without a Cholesky factor as preconditioner.
constexpr double kUsualIterations = 16;
/// With fewer active columns, a search is quick at any tolerance.
constexpr Index kMinSlackColumns = 1000;

Indices activeAmong(ConstIndexView set, const Penalty& penalty, ConstVectorView beta) {
  Indices active;
  for (const std::int32_t j : set) {
    if (beta[j] != 0 || penalty.l1[j] == 0) active.push_back(j);
  }
  return active;
}

/// The apparent decrease in the objective that rounding errors in the slopes can cause.
double noiseOf(const Quadratic& quadratic, const Indices& active, ConstVectorView beta) {
  Vector values;
  for (const Index j : active) values.push_back(beta[j]);
  // In units of epsilon, squared: the error of a long sum in the Hessian, and a little for each coordinate.
  const double squaredError = 256 * 256 + 16 * static_cast<double>(active.size());
  return squaredError * kEpsilon * kEpsilon / kDamping * squaredLength(quadratic, active, values);
}

/// The cost of computing the Cholesky factor. Like the other costs, it is measured in cells read.
double factorCostOf(const Quadratic& quadratic, const Indices& active) {
  const Index size = sizeOf(active);
  return quadratic.blockCost(active) + productWork(size, size, size) / 40;
}

/// The cost of maintaining a factor through one search: a few solves, and updates for the columns that join it.
double upkeepOf(const Quadratic& quadratic, const Indices& active) {
  return 2 * productWork(sizeOf(active), sizeOf(active), 1) + factorCostOf(quadratic, active) / 16;
}

}  // namespace

QuadraticSolver::Progress QuadraticSolver::sweep(Quadratic& quadratic, const Penalty& penalty, ConstIndexView set,
                                                 VectorView beta) const {
  Progress progress;
  for (Index k = 0; k < set.size; ++k) {
    if (k % 64 == 0) context_.checkpoint();
    const Index j = set[k];
    const double old = beta[j];
    const double curvature = quadratic.curvature(j);
    const double pull = quadratic.slope(j) + curvature * old;
    const double l1 = penalty.l1[j];
    // The margin keeps rounding from letting in the copy of an active column.
    if (old == 0 && !(std::abs(pull) > l1 * (1 + 1e-12))) continue;
    const double total = curvature + penalty.l2[j];
    const double value = std::abs(pull) > l1 ? (pull - std::copysign(l1, pull)) / total : 0;
    if (value == old) continue;
    beta[j] = value;
    quadratic.move(j, value - old);
    progress.gain += total * (value - old) * (value - old) / 2;
    if (l1 > 0 && ((value > 0) != (old > 0) || (value < 0) != (old < 0))) progress.isSettled = false;
  }
  return progress;
}

QuadraticSolver::Progress QuadraticSolver::refine(Quadratic& quadratic, const Penalty& penalty, const Indices& active,
                                                  VectorView beta, Index& passesLeft) {
  const Index size = sizeOf(active);
  if (size == 0) return {};
  const double timesCost = quadratic.timesCost(active);
  const double factorCost = factorCostOf(quadratic, active);
  const double plainCost = std::max(kUsualIterations, 2 * static_cast<double>(maxPlainIterations_)) * timesCost;
  const bool mayFactor = size <= kMaxGramColumns;
  const bool isDue = wasted_ > factorCost || (factor_.isEmpty() && factorCost < kUsualIterations * timesCost);
  const bool keepsFactor = mayFactor && (isDue || (!factor_.isEmpty() && upkeepOf(quadratic, active) < plainCost));
  if (!keepsFactor || (isDue && !factor_.isExactFor(penalty))) factor_.clear();
  if (keepsFactor && isDue) wasted_ = 0;
  if (keepsFactor) factor_.follow(quadratic, penalty, active);

  const bool isPlain = factor_.isEmpty();
  const bool isExact = factor_.isExactFor(penalty);
  const double iterationCost = timesCost + (isPlain ? 0 : productWork(size, size, 1) / 2);
  const double affordable = mayFactor && !isExact ? (factorCost - wasted_) / iterationCost : HUGE_VAL;
  const auto maxIterations = static_cast<Index>(std::clamp(affordable + 1, 4.0, 1000.0));
  Face face(quadratic, penalty, factor_, isPlain ? active : factor_.members, beta);
  while (face.step(tolerance_, maxIterations) && (isExact || face.iterations < maxIterations)) context_.checkpoint();
  face.finish();

  passesLeft -= face.iterations;
  if (!isExact) wasted_ += iterationCost * static_cast<double>(std::max<Index>(face.iterations - 1, 0));
  if (isPlain) plainIterations_ += face.iterations;
  if (isPlain) maxPlainIterations_ = std::max(maxPlainIterations_, plainIterations_);
  return {face.gain, face.isAtMinimum};
}

bool QuadraticSolver::minimise(Quadratic& quadratic, const Penalty& penalty, ConstIndexView set, VectorView beta,
                               Goal goal, Index& passesLeft) {
  plainIterations_ = 0;
  Indices active = activeAmong(set, penalty, beta);
  tolerance_ = {goal.tolerance, sizeOf(active) >= kMinSlackColumns ? goal.slack * goal.tolerance : 0};
  if (factor_.isEmpty()) wasted_ = std::max(wasted_ - upkeepOf(quadratic, active), 0.0);
  double gain = 0;
  Progress swept{HUGE_VAL, false};
  // A tolerance relative to the decrease in the objective needs a first estimate of that decrease.
  if (goal.shareOfGain > 0) {
    gain = sweep(quadratic, penalty, set, beta).gain;
    active = activeAmong(set, penalty, beta);
  }
  const bool isSmooth = std::all_of(set.begin(), set.end(), [&](Index j) { return penalty.l1[j] == 0; });
  while (passesLeft-- > 0) {
    tolerance_.value = std::max({tolerance_.value, goal.shareOfGain * gain, noiseOf(quadratic, active, beta)});
    const Progress refined = refine(quadratic, penalty, active, beta, passesLeft);
    const double tolerance = tolerance_.value;
    const double lastRound = swept.gain + refined.gain;
    swept = isSmooth ? Progress{} : sweep(quadratic, penalty, set, beta);
    gain += refined.gain + swept.gain;
    if (!std::isfinite(gain)) return false;
    if (swept.gain <= tolerance &&
        (refined.isSettled ? swept.isSettled || lastRound <= tolerance : lastRound <= tolerance / 64)) {
      return true;
    }
    active = activeAmong(set, penalty, beta);
  }
  return false;
}

}  // namespace eigenstat::core::penalized
