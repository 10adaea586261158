#include "core/mixed/search.h"

#include <limits>

#include "core/dense/random.h"
#include "core/dense/vectors.h"
#include "core/mixed/blocks.h"
#include "core/mixed/point.h"
#include "core/mixed/quadratic.h"
#include "core/sparse/storage.h"

namespace eigenstat::core::mixed {
namespace {

using sparse::sizeOf;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr Index kMaxIterations = 300;
constexpr double kMaxRadius = 2;
/// Effects this many times the size of the residuals leave those only rounding.
constexpr double kMaxDeviation = 1e11;
/// Where a step would gain less than this, the estimates are within a hundredth of their standard errors.
constexpr double kHarmless = 1e-4;
/// Up to this much work, one more evaluation takes a millisecond or so.
constexpr double kCheapWork = 1e7;

/// One run of Newton's method, to the nearest minimum.
class Descent {
 public:
  Descent(Objective& objective, Point start)
      : point(std::move(start)),
        objective_(objective),
        hessian_(sizeOf(point.coordinates), sizeOf(point.coordinates)),
        tolerance_(objective.work < kCheapWork ? 1e-13 : 1e-8) {}

  /// Gives up once it is plain that the minimum is not below `rival`.
  void run(double rival, const Context& context) {
    if (!point.evaluate(objective_, kInfinity, context.quiet())) {
      point.value = kInfinity;
      return;
    }
    for (; iterations < kMaxIterations && !isUnbounded(); ++iterations) {
      context.checkpoint(1 - 4 / (4 + static_cast<double>(iterations)));
      const auto model = modelHere(context.quiet());
      if (!model) return;
      const Quadratic::Step whole = model->minimumWithin(1);
      const double previous = std::exchange(remaining, whole.decrease);
      const double rate = previous < kInfinity ? remaining / previous : 1;
      if (remaining < 1e-3 && whole.length < 0.1 && point.value - 4 * remaining > rival - 1e-7) return;
      const bool isLastStep = remaining < 1e-5 && remaining * std::min(1.0, 10 * rate) < tolerance_;
      const bool isStalled = isExact_ && wasExact_ && remaining < 1e-9 && rate > 0.7;
      if (isLastStep || isStalled) {
        if (whole.length < 0.1) lastStep_ = whole.x;
        return;
      }
      wasExact_ = isExact_;
      if (previous < 1 && prefersDifferences(rate)) isExact_ = true;
      if (!advance(*model, context.quiet())) return;
    }
  }

  /// Takes the last step, which needs no gradient, and leaves the objective at the result.
  Optimum finish(const Context& context) {
    const bool converged = remaining < kHarmless && !isUnbounded();
    if (!lastStep_.empty()) {
      Lambdas lambdas = point.movedBy(lastStep_).lambdas();
      const double value = objective_.value(lambdas, context);
      if (value < point.value + 1e-7) return {std::move(lambdas), value, converged, iterations + 1};
    }
    Lambdas lambdas = point.lambdas();
    const double value = objective_.value(lambdas, context);
    return {std::move(lambdas), value, converged, iterations};
  }

  Point point;
  /// What the next step is expected to gain.
  double remaining = kInfinity;
  Index iterations = 0;

 private:
  bool isUnbounded() const {
    return std::any_of(point.terms.begin(), point.terms.end(),
                       [](const Axes& axes) { return axes.deviations[0] > kMaxDeviation; });
  }

  /// Whether at this rate the steps that are left would cost more than two with exact Hessians.
  bool prefersDifferences(double rate) const {
    return rate > 0.9 || std::log(tolerance_ / remaining) / std::log(rate) > 2 * static_cast<double>(hessian_.cols + 1);
  }

  std::optional<Quadratic> modelHere(const Context& context) {
    constexpr Index kMaxApproximateSteps = 40;
    constexpr double kDifference = 1e-4;
    isExact_ =
        isExact_ || iterations >= kMaxApproximateSteps || !point.approximateHessian(objective_, hessian_, context);
    for (Index j = 0; isExact_ && j < hessian_.cols; ++j) {
      Vector step(hessian_.cols);
      step[j] = kDifference;
      Point beside = point.movedBy(step);
      if (!beside.evaluate(objective_, kInfinity, context)) return std::nullopt;
      const Vector change = point.changeTo(beside);
      for (Index i = 0; i < hessian_.rows; ++i) hessian_(i, j) = change[i] / kDifference;
    }
    if (isExact_) point.completeHessian(hessian_);
    if (std::isnan(maxAbs({hessian_.data, hessian_.rows * hessian_.cols}))) return std::nullopt;
    return Quadratic(point.gradient(), hessian_, context);
  }

  /// False where no step lowers the value.
  bool advance(const Quadratic& model, const Context& context) {
    while (radius_ > 1e-6) {
      const Quadratic::Step step = model.minimumWithin(radius_);
      Point next = point.movedBy(step.x);
      const double gain = next.evaluate(objective_, point.value, context) ? point.value - next.value : -kInfinity;
      // So small a gain can be lost in the rounding of the values.
      const bool isSlight = step.decrease < 1e-7 && std::abs(gain) < 1e-7;
      const double ratio = isSlight ? 0.5 : gain / step.decrease;
      if (ratio < 0.25) radius_ = step.length / 4;
      if (ratio > 0.7) radius_ = std::clamp(2 * step.length, radius_, kMaxRadius);
      if (ratio > 1e-3) {
        point = std::move(next);
        return true;
      }
      if (step.length < 0.1 && !wasExact_) break;
    }
    radius_ = 0.1;
    isExact_ = true;
    return !wasExact_;
  }

  Objective& objective_;
  Workspace hessian_;
  double tolerance_;
  double radius_ = 1;
  /// Whether the next Hessian comes from differences of the gradient, and whether the last did.
  bool isExact_ = false;
  bool wasExact_ = false;
  Vector lastStep_;
};

/// Several minima come of few levels or of few rows in each, where the deviance is far from quadratic.
Index restartCount(const Objective& objective, const RandomEffects& effects) {
  constexpr double kBudget = 3e8;
  const auto count = static_cast<double>(effects.thetaCount());
  const double affordable = kBudget / ((objective.work + 2e4) * (10 + 3 * count));
  return static_cast<Index>(std::min(affordable, std::min(2 * count, 12.0)));
}

/// Large variances, small ones, lme4's start, and then mixtures of those with correlations of either sign.
Lambdas otherStart(const RandomEffects& effects, Index number, const Context& context) {
  Lambdas lambdas;
  for (const RandomTerm& term : effects.terms) {
    const Index k = term.width;
    const double noise =
        std::sqrt(static_cast<double>(effects.groupings[term.grouping].levels) / static_cast<double>(effects.rows));
    if (number < 3) {
      lambdas.push_back(number == 2 ? term.inverseBasis : diagonalBlock(k, number == 0 ? 8 : noise / 20));
      continue;
    }
    Vector draws(k * k + k);
    fillRandom(number * sizeOf(effects.terms) + sizeOf(lambdas), Distribution::Normal, draws, context);
    for (Index j = 0; j < k * k; ++j) draws[j] *= std::exp(2 * draws[k * k + j / k]);
    draws.resize(k * k);
    lambdas.push_back(std::move(draws));
  }
  return lambdas;
}

}  // namespace

Optimum minimise(Objective& objective, const RandomEffects& effects, const Lambdas& start, const Context& context) {
  const Index restarts = restartCount(objective, effects);
  const auto shareOf = [&](Index run) {
    return context.part(static_cast<double>(run) / static_cast<double>(restarts + 1),
                        static_cast<double>(run + 1) / static_cast<double>(restarts + 1));
  };
  auto best = std::make_unique<Descent>(objective, Point(effects, start));
  best->run(kInfinity, shareOf(0));
  for (Index number = 0; number < restarts; ++number) {
    auto other = std::make_unique<Descent>(objective, Point(effects, otherStart(effects, number, context.quiet())));
    other->run(best->point.value, shareOf(number + 1));
    if (other->point.value < best->point.value - 2e-7) {
      best = std::move(other);
    }
  }
  return best->finish(context.quiet());
}

}  // namespace eigenstat::core::mixed
