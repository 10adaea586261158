// Proximal Newton steps on a working set, which the strong rule chooses: Tibshirani and others, "Strong rules for
// discarding predictors in lasso-type problems" (2012). The other columns are then checked, and join it if they must.
#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/penalized/column_products.h"
#include "core/penalized/column_quadratic.h"
#include "core/penalized/fitter.h"
#include "core/penalized/row_space.h"
#include "core/penalized/sketch.h"

namespace eigenstat::core::penalized {
namespace {

class WideFitter final : public Fitter {
 public:
  WideFitter(const Sample& sample, const Sketch* sketch, const Context& context)
      : sample_(sample),
        x_(sample.x),
        sketch_(sketch),
        context_(context.quiet()),
        isGaussian_(sample.response.family == NetFamily::Gaussian),
        eta_(x_.rows),
        r_(x_.rows),
        v_(x_.rows),
        slopes_(x_.cols),
        errors_(x_.cols),
        quadratic_(x_, sample.hasIntercept, context),
        solver_(context) {
    const std::vector<Moments> moments = allMoments(x_, sample.w, context);
    variances = variancesOf(moments);
    const NullFit fit = sample.response.fitNull(sample.w, sample.hasIntercept, context);
    null = fit.sums;
    beta.assign(x_.cols, 0);
    intercept = fit.intercept;
    if (null.loss == 0) return;
    evaluate();
    quadratic_.start(r_, v_, sums_);
    hasMoments_ = isGaussian_ && sample.hasIntercept;
    for (Index j = 0; hasMoments_ && j < x_.cols; ++j) quadratic_.describe(j, moments[j]);
  }

  bool solve(const Penalty& penalty, Effort effort) override {
    if (!hasRowSpaceFailed_ && RowSpace::suits(x_, penalty)) {
      if (solveInRowSpace(penalty, effort)) return true;
      hasRowSpaceFailed_ = true;
    }
    chooseWorkingSet(penalty);
    extrapolate(penalty);
    do {
      if (!solveOnWorkingSet(penalty, effort)) return false;
    } while (addViolators(penalty));
    return true;
  }

  Vector slopes() override {
    dotEachColumn(x_, identityOrder(x_.cols), r_, slopes_, context_);
    return slopes_;
  }

  bool needsSmallSteps() const override { return true; }

 private:
  struct Solution {
    double lambda = HUGE_VAL;
    Vector beta;
    double intercept = 0;
  };

  void evaluate() {
    const Support support(beta);
    sample_.response.startPredictor(intercept, 0, eta_);
    addColumnsTimes(x_, support.list, support.values, eta_, context_);
    sums_ = sample_.response.linearise(sample_.w, 0, eta_, r_, v_);
    loss = sums_.loss;
  }

  /// Leaves the fit as it was, unless it ends at the minimum.
  bool solveInRowSpace(const Penalty& penalty, Effort effort) {
    if (!rowSpace_) rowSpace_.emplace(sample_, penalty, context_);
    const Solution last{lambda_, beta, intercept};
    const std::optional<double> expected = rowSpace_->solve(penalty.lambda, effort, beta, intercept);
    if (!expected) return false;
    evaluate();
    const double allowed = toleranceFor(penalty, std::max(effort.tol, 1e-13)) + sums_.noise;
    if (allowed < HUGE_VAL && std::abs(loss + penalty.at(beta) - *expected) <= allowed) return true;
    returnTo(last);
    return false;
  }

  void returnTo(const Solution& solution) {
    beta = solution.beta;
    intercept = solution.intercept;
    evaluate();
  }

  void chooseWorkingSet(const Penalty& penalty) {
    // After a long step in λ, the strong rule would let in every column.
    const double share = penalty.lambda < lambda_ ? std::max(2 - lambda_ / penalty.lambda, 0.8) : 1;
    working_.clear();
    for (Index j = 0; j < x_.cols; ++j) {
      if (beta[j] != 0 || std::abs(slopes_[j]) >= share * penalty.l1[j])
        working_.push_back(static_cast<std::int32_t>(j));
    }
  }

  /// Continues the line through the last two solutions, if that lowers the objective.
  void extrapolate(const Penalty& penalty) {
    Solution last{lambda_, beta, intercept};
    const double ratio = (lambda_ - penalty.lambda) / (earlier_.lambda - lambda_);
    if (ratio > 0 && ratio < 2 && !solver_.isExactFor(penalty)) {
      const double lastLoss = loss;
      for (const Index j : working_) {
        const double value = beta[j] + ratio * (beta[j] - earlier_.beta[j]);
        beta[j] = value * beta[j] > 0 || penalty.l1[j] == 0 ? value : 0;
      }
      intercept += ratio * (intercept - earlier_.intercept);
      evaluate();
      if (!(loss - lastLoss + penalty.change(last.beta, beta) < 0)) returnTo(last);
    }
    earlier_ = std::move(last);
    lambda_ = penalty.lambda;
  }

  void describeWorkingSet() {
    const Context sized = context_.sizedFor(4 * cellsOf(x_, working_));
    sized.parallelRanges(sizeOf(working_), sizeOf(working_) / 32 + 1, [&](Index first, Index count) {
      for (const Index j : ConstIndexView(working_).segment(first, count)) {
        quadratic_.describe(j, momentsOf(x_, j, x_.centres[j], v_));
      }
    });
    if (!isGaussian_) solver_.noteNewHessian();
  }

  /// Counts the passes of `effort` down.
  bool solveOnWorkingSet(const Penalty& penalty, Effort& effort) {
    Index& passesLeft = effort.maxPasses;
    // A Newton step need not be more exact than the quadratic model is.
    constexpr double kRoughness = 1e-4;
    double tolerance = 0;
    for (double lastGain = 0;;) {
      const double limit = toleranceFor(penalty, effort.tol * effort.slack);
      tolerance = std::clamp(tolerance, limit / effort.slack, limit);
      quadratic_.start(r_, v_, sums_);
      if (!hasMoments_) describeWorkingSet();
      const Solution from{lambda_, beta, intercept};
      const RowSums before = sums_;
      const Goal goal{tolerance / 2, isGaussian_ ? 0 : kRoughness, limit / tolerance};
      if (!solver_.minimise(quadratic_, penalty, working_, beta, goal, passesLeft)) return false;
      intercept += quadratic_.interceptStep();
      evaluate();
      // The step was exact, unless the objective has fallen so far that it allows a much smaller error.
      if (isGaussian_ && toleranceFor(penalty, effort.tol * effort.slack) > limit / 4) return true;
      if (isGaussian_) continue;
      tolerance = std::min(tolerance * solver_.relaxation(), limit);
      const auto gainSoFar = [&] { return before.loss - loss - penalty.change(from.beta, beta); };
      double share = 1;
      for (; !(gainSoFar() >= -before.noise); share /= 4) {
        if (share < 1e-30 || passesLeft-- <= 0) return false;
        for (const Index j : working_) beta[j] = from.beta[j] + (beta[j] - from.beta[j]) / 4;
        intercept = from.intercept + (intercept - from.intercept) / 4;
        evaluate();
      }
      const double gain = gainSoFar();
      const double rate = lastGain > 0 ? std::clamp(gain / lastGain, 1e-2, 1.0) : 1;
      if (gain <= before.noise || (share == 1 && gain * rate <= tolerance)) return true;
      lastGain = share == 1 ? gain : 0;
    }
  }

  /// Brings the slopes up to date, exactly where a column could be near its threshold.
  bool addViolators(const Penalty& penalty) {
    const bool isSketched = sketch_ != nullptr && sizeOf(working_) < x_.cols;
    if (isSketched) sketch_->estimate(r_, slopes_, errors_, context_);
    Indices doubtful;
    auto member = working_.begin();
    for (Index j = 0; j < x_.cols; ++j) {
      const bool isWorking = member != working_.end() && *member == j;
      if (isWorking) ++member;
      if (beta[j] != 0 || penalty.l1[j] == HUGE_VAL) continue;
      const bool isEstimated = isSketched && !x_.isSparse(j);
      if (isEstimated && (isWorking || std::abs(slopes_[j]) + errors_[j] <= penalty.l1[j])) continue;
      doubtful.push_back(static_cast<std::int32_t>(j));
    }
    Vector exact(doubtful.size());
    dotEachColumn(x_, doubtful, r_, exact, context_);
    const Index known = sizeOf(working_);
    for (Index k = 0; k < sizeOf(doubtful); ++k) {
      const std::int32_t j = doubtful[k];
      slopes_[j] = exact[k];
      if (std::abs(exact[k]) > penalty.l1[j] && !std::binary_search(working_.begin(), working_.begin() + known, j)) {
        working_.push_back(j);
      }
    }
    std::inplace_merge(working_.begin(), working_.begin() + known, working_.end());
    return sizeOf(working_) > known;
  }

  const Sample sample_;
  const Columns& x_;
  const Sketch* const sketch_;
  const Context context_;
  const bool isGaussian_;
  /// Whether the quadratic knows every column, under weights that never change.
  bool hasMoments_ = false;
  Vector eta_, r_, v_;
  RowSums sums_;
  /// The approximate slopes of the inactive columns.
  Vector slopes_;
  Vector errors_;
  Indices working_;
  double lambda_ = HUGE_VAL;
  Solution earlier_;
  std::optional<RowSpace> rowSpace_;
  bool hasRowSpaceFailed_ = false;
  ColumnQuadratic quadratic_;
  QuadraticSolver solver_;
};

}  // namespace

std::unique_ptr<Fitter> wideFitter(const Sample& sample, const Sketch* sketch, const Context& context) {
  return std::make_unique<WideFitter>(sample, sketch, context);
}

}  // namespace eigenstat::core::penalized
