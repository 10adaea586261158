// Conjugate gradients on a face and a projected search off it, after Moré and Toraldo, "On the solution of large
// quadratic programming problems with bound constraints" (1991). With an exact factor it is the classical active-set
// method.
#include "core/penalized/face.h"

#include <cmath>

#include "core/dense/vectors.h"

namespace eigenstat::core::penalized {
namespace {

/// With an exact factor, removing up to this many coordinates one by one is cheaper than a projected search.
constexpr Index kFewCrossings = 16;

}  // namespace

Face::Face(Quadratic& quadratic, const Penalty& penalty, ActiveFactor& factor, const Indices& active, VectorView beta)
    : quadratic_(quadratic),
      penalty_(penalty),
      factor_(factor),
      isExact_(factor.isExactFor(penalty)),
      beta_(beta),
      startList_(active),
      list_(active),
      slopes_(active.size()) {
  quadratic.slopes(list_, slopes_);
  for (Index k = 0; k < sizeOf(list_); ++k) {
    const Index j = list_[k];
    startValues_.push_back(beta[j]);
    slopes_[k] -= std::copysign(penalty.l1[j], beta[j]) + penalty.l2[j] * beta[j];
  }
}

Vector Face::preconditioned(const Vector& slopes) const {
  Vector z = slopes;
  if (!factor_.isEmpty()) {
    factor_.solve(z);
  } else {
    for (Index k = 0; k < sizeOf(z); ++k) z[k] /= quadratic_.curvature(list_[k]) + penalty_.l2[list_[k]];
  }
  return z;
}

Vector Face::times(const Vector& direction) {
  ++iterations;
  Vector product(direction.size());
  quadratic_.times(list_, direction, product);
  for (Index k = 0; k < sizeOf(list_); ++k) {
    product[k] += (penalty_.l2[list_[k]] + kDamping * quadratic_.curvature(list_[k])) * direction[k];
  }
  return product;
}

Face::Crossings Face::crossingsOf(const Vector& step) const {
  Crossings found;
  for (Index k = 0; k < sizeOf(list_); ++k) {
    const double value = beta_[list_[k]];
    if (penalty_.l1[list_[k]] == 0 || (value > 0 ? value + step[k] > 0 : value + step[k] < 0)) continue;
    ++found.count;
    const double share = -value / step[k];
    if (found.position < 0 || share < found.share) found = {found.count, share, k};
  }
  return found;
}

Face::Move Face::conjugateGradients(Tolerance& tolerance, Index maxIterations) {
  Vector direction = preconditioned(slopes_);
  double product = dot(slopes_, direction);
  isAtMinimum = true;
  if (isExact_) return {std::move(direction), product / 2, Vector(list_.size())};
  Move move{Vector(list_.size()), 0, slopes_};
  double longest = 1;
  for (Index iteration = 1; product > 0; ++iteration) {
    const Vector change = times(direction);
    const double length = product / dot(direction, change);
    const double gained = length * product / 2;
    if (!(gained > 0 && gained < HUGE_VAL)) break;
    addScaled(length, direction, move.step);
    addScaled(-length, change, move.slopes);
    move.gain += gained;
    const Vector z = preconditioned(move.slopes);
    const double next = dot(move.slopes, z);
    // The objective can fall by at most `next` divided by the smallest eigenvalue, which is estimated from the longest
    // step.
    longest = std::max(longest, length);
    if ((factor_.isEmpty() ? 2 : 16) * next * longest <= tolerance.value) break;
    if (factor_.isEmpty()) tolerance.relax();
    // Where the face is about to change, its minimum need not be found exactly.
    if (iteration == maxIterations || (gained < move.gain / 32 && crossingsOf(move.step).count > 0)) {
      isAtMinimum = false;
      break;
    }
    multiplyBy(next / product, direction);
    addScaled(1, z, direction);
    product = next;
  }
  return move;
}

Face::Move Face::projected(const Vector& step, double share) {
  Move move{step, 0, slopes_};
  for (Index k = 0; k < sizeOf(list_); ++k) {
    const double value = beta_[list_[k]];
    move.step[k] *= share;
    if (penalty_.l1[list_[k]] > 0 && (value + move.step[k] > 0) != (value > 0)) move.step[k] = -value;
  }
  const Vector change = times(move.step);
  addScaled(-1, change, move.slopes);
  move.gain = dot(move.step, slopes_) - dot(move.step, change) / 2;
  return move;
}

void Face::take(const Move& move) {
  gain += move.gain;
  slopes_ = move.slopes;
  Index kept = 0;
  for (Index k = 0; k < sizeOf(list_); ++k) {
    const std::int32_t j = list_[k];
    const bool wasPositive = beta_[j] > 0;
    beta_[j] += move.step[k];
    if (penalty_.l1[j] > 0 && (wasPositive ? beta_[j] <= 0 : beta_[j] >= 0)) {
      beta_[j] = 0;
      if (!factor_.isEmpty()) factor_.remove(kept);
      continue;
    }
    list_[kept] = j;
    slopes_[kept++] = slopes_[k];
  }
  list_.resize(kept);
  slopes_.resize(kept);
}

bool Face::step(Tolerance& tolerance, Index maxIterations) {
  Move move = conjugateGradients(tolerance, maxIterations);
  const Crossings crossings = crossingsOf(move.step);
  if (crossings.count == 0) {
    // An upper bound on the decrease in the objective that the damping prevented.
    if (kDamping * squaredLength(quadratic_, list_, move.step) > tolerance.value) isAtMinimum = false;
    take(move);
    return false;
  }
  isAtMinimum = false;
  const double reach = crossings.share;
  const double sureGain = move.gain * reach * (2 - reach);
  if (crossings.count > (isExact_ ? kFewCrossings : 1)) {
    for (double share = 1; share > std::max(reach, 0.05); share /= 4) {
      const Move trial = projected(move.step, share);
      if (!(trial.gain > sureGain)) continue;
      take(trial);
      return true;
    }
  }
  multiplyBy(reach, move.step);
  move.step[crossings.position] = -beta_[list_[crossings.position]];
  multiplyBy(reach, move.slopes);
  addScaled(1 - reach, slopes_, move.slopes);
  move.gain = sureGain;
  take(move);
  return true;
}

void Face::finish() {
  Vector steps(startList_.size());
  for (Index k = 0; k < sizeOf(steps); ++k) steps[k] = beta_[startList_[k]] - startValues_[k];
  quadratic_.moveAll(startList_, steps);
}

}  // namespace eigenstat::core::penalized
