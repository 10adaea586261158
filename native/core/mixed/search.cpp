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
      if (remaining < 1e-3 && whole.length < 0.1 && point.value - 4 * remaining > rival - slight()) return;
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

  bool converged() const { return remaining < kHarmless && !isUnbounded(); }

  /// Takes the last step, which needs no gradient, and leaves the objective at the result.
  Optimum finish(const Context& context) {
    const auto at = [&](Lambdas lambdas, Index steps) {
      const double value = objective_.value(lambdas, context);
      return Optimum{std::move(lambdas), value, converged(), steps};
    };
    if (!lastStep_.empty()) {
      Optimum last = at(point.movedBy(lastStep_).lambdas(), iterations + 1);
      if (last.value < point.value + slight()) return last;
    }
    Optimum exact = at(point.lambdas(), iterations);
    return exact.value < kInfinity ? exact : at(point.evaluatedLambdas(), iterations);
  }

  Point point;
  /// What the next step is expected to gain.
  double remaining = kInfinity;
  Index iterations = 0;

 private:
  /// So small a gain can be lost in the rounding of the values.
  double slight() const { return std::max(1e-7, objective_.rounding); }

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
      const bool isSlight = step.decrease < slight() && std::abs(gain) < slight();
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

/// How many starts `otherStart` has.
Index otherStartCount(const RandomEffects& effects) {
  const Index count = effects.thetaCount();
  return count == 1 ? 2 : sizeOf(effects.terms) + 1 + std::min<Index>(4 * count, 24);
}

/// Several minima are likely with few levels, or where the random effects must absorb a mean that the fixed ones lack.
Index restartCount(const Objective& objective, const RandomEffects& effects, bool hasMean) {
  constexpr double kBudget = 3e8;
  constexpr Index kFewLevels = 8;
  constexpr Index kMaxForced = 5;
  if (!objective.allowsRestarts) return 0;
  const bool hasFewLevels =
      std::any_of(effects.groupings.begin(), effects.groupings.end(),
                  [](const Grouping& grouping) { return grouping.levels < kFewLevels * grouping.width; });
  const Index terms = sizeOf(effects.terms);
  const Index count = effects.thetaCount();
  const double workOfRun = (objective.work + 2e4) * static_cast<double>(10 + 3 * count);
  const auto affordable = static_cast<Index>((hasFewLevels ? 10 : 1) * kBudget / workOfRun);
  const Index wanted = otherStartCount(effects) + (objective.allowsHugeVariances ? terms : 0);
  return std::max(std::min(affordable, wanted), hasMean && terms > 1 ? std::min(terms + 1, kMaxForced) : 0);
}

/// lme4's start; each term alone, from the last, which has fewest levels; all large; all small; and then mixtures, with
/// correlations of either sign.
Lambdas otherStart(const RandomEffects& effects, Index number, const Context& context) {
  const Index terms = sizeOf(effects.terms);
  const Index alone = terms > 1 ? terms : 0;
  if (effects.thetaCount() == 1) ++number;
  Lambdas lambdas;
  for (const RandomTerm& term : effects.terms) {
    const Index k = term.width;
    const Index t = sizeOf(lambdas);
    const double small =
        std::sqrt(static_cast<double>(effects.groupings[term.grouping].levels) / static_cast<double>(effects.rows)) /
        20;
    if (number == 0) {
      lambdas.push_back(term.inverseBasis);
    } else if (number <= alone + 2) {
      lambdas.push_back(diagonalBlock(k, number == alone + 1 || number == terms - t ? 8 : small));
    } else {
      Vector draws(k * k + k);
      fillRandom(number * terms + t, Distribution::Normal, draws, context);
      for (Index j = 0; j < k * k; ++j) draws[j] *= std::exp(2 * draws[k * k + j / k]);
      lambdas.emplace_back(draws.begin(), draws.begin() + k * k);
    }
  }
  return lambdas;
}

/// `start`, with one term's variance so large that its effects act as fixed ones. The terms count from the last. This
/// leads to a minimum where that term absorbs a mean far larger than the response, which a ridge hides from other
/// starts.
Lambdas withHugeVariance(Lambdas start, const RandomEffects& effects, Index number) {
  constexpr double kHugeDeviation = 1e4;
  const Index t = sizeOf(effects.terms) - 1 - number;
  start[t] = diagonalBlock(effects.terms[t].width, kHugeDeviation);
  return start;
}

}  // namespace

Optimum minimise(Objective& objective, const RandomEffects& effects, const Lambdas& start, const Context& context) {
  const double firstShare = 1 / static_cast<double>(restartCount(objective, effects, false) + 2);
  auto best = std::make_unique<Descent>(objective, Point(effects, start));
  best->run(kInfinity, context.part(0, firstShare));
  const bool hasMean = best->point.value < kInfinity && objective.leavesMean();
  // The objective's work can grow as it goes.
  for (Index number = 0, restarts; number < (restarts = restartCount(objective, effects, hasMean)); ++number) {
    context.part(firstShare, 1).checkpoint(static_cast<double>(number) / static_cast<double>(restarts));
    const Index beyond = number - otherStartCount(effects);
    const Lambdas from =
        beyond < 0 ? otherStart(effects, number, context.quiet()) : withHugeVariance(start, effects, beyond);
    auto other = std::make_unique<Descent>(objective, Point(effects, from));
    other->run(best->point.value, context.quiet());
    // With few rows the deviance can fall without end as σ goes to 0. A true minimum is of more use than that, unless
    // lme4's start leads there too.
    const bool isUsable = other->converged() || !best->converged() || number == 0;
    const double margin = other->converged() && !best->converged() ? -kHarmless : 2e-7 + objective.rounding;
    if (isUsable && other->point.value < best->point.value - margin) best = std::move(other);
  }
  return best->finish(context.quiet());
}

}  // namespace eigenstat::core::mixed
