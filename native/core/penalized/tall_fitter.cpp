// Proximal Newton steps, as in Lee, Sun and Saunders, "Proximal Newton-type methods for minimizing composite functions"
// (2014). A weighted Gram matrix costs many passes over the rows, so one is kept across steps and values of λ, and
// corrected by the BFGS formula from the slopes that each pass gives anyway.
#include <cmath>

#include "core/dense/vectors.h"
#include "core/penalized/fitter.h"
#include "core/penalized/gram.h"
#include "core/penalized/moments.h"
#include "core/penalized/row_pass.h"
#include "core/runtime/platform/old_symbols.h"

namespace eigenstat::core::penalized {
namespace {

/// The quadratic's last coordinate is the linear predictor at the columns' weighted means, which leaves it
/// uncorrelated with the others. Points and slopes outside the quadratic have the intercept there.
class TallFitter final : public Fitter {
 public:
  TallFitter(const Sample& sample, const Context& context)
      : sample_(sample),
        context_(context.quiet()),
        cols_(sample.x.cols),
        passesPerGram_(passesPerGram(sample.x)),
        v_(sample.x.rows),
        quadratic_(context),
        solver_(context) {
    variances = variancesOf(allMoments(sample.x, sample.w, context));
    const NullFit fit = sample.response.fitNull(sample.w, sample.hasIntercept, context);
    null = fit.sums;
    beta.assign(cols_, 0);
    intercept = fit.intercept;
    loss = null.loss;
    if (loss == 0) return;
    best_ = beta;
    best_.push_back(intercept);
    known_ = evaluateRows(sample, best_, v_, context_);
    refresh();
  }

  bool solve(const Penalty& given, Effort effort) override {
    Index passesLeft = effort.maxPasses;
    Penalty penalty = given;
    penalty.l1.push_back(sample_.hasIntercept ? 0 : HUGE_VAL);
    penalty.l2.push_back(0);
    const Indices set = freeCoordinates(penalty);
    double lastGain = 0;
    Forecast forecast;
    for (Index steps = 0; passesLeft-- > 0;) {
      const double tolerance = toleranceFor(given, effort.tol);
      const std::optional<double> gain = minimiseModel(penalty, set, tolerance / 64, passesLeft);
      if (!gain) return false;
      // The share of the error that a step leaves.
      if (steps > 1 && !isFresh_) usualRate_ = std::clamp(8 * *gain / lastGain, 1e-3, 1e-2);
      const double rate = steps == 0 ? 1 : std::clamp(*gain / lastGain, isFresh_ ? 1e-4 : usualRate_, 1.0);
      if (steps == 0) forecast = {best_, *gain};
      if (steps == 1 && *gain > 1e-2 * lastGain) forecast = {};
      if (*gain * rate <= tolerance || *gain <= known_.sums.noise / 16) {
        accept();
        last_ = std::move(forecast);
        if (last_.gain > 0) addScaled(-1, best_, last_.point);
        return true;
      }
      const double stepsLeft = std::log(tolerance / *gain) / std::log(std::min(rate, 0.9)) - 1;
      if (!isFresh_ && steps > 0 && (stepsLeft > 1 + passesPerGram_ || extraPasses_ > 4 * passesPerGram_)) {
        refresh();
        continue;
      }
      if (steps == 0) removeUsualError(*gain);
      if (steps > 1) ++extraPasses_;
      if (!advance(penalty, *gain, passesLeft)) return false;
      lastGain = *gain;
      ++steps;
    }
    return false;
  }

  Vector slopes() override {
    Vector result = quadratic_.allSlopes;
    addScaled(result.back(), means_, result);
    result.pop_back();
    return result;
  }

 private:
  /// The first step towards a new λ, and its expected gain.
  struct Forecast {
    Vector point;
    double gain = 0;
  };

  /// Along a smooth path, the first step has nearly the same error as it had at the previous λ. Subtracting that error
  /// often saves a second pass.
  void removeUsualError(double gain) {
    if (!(gain > last_.gain / 2 && gain < 2 * last_.gain)) return;
    for (Index j = 0; j <= cols_; ++j) {
      const double value = best_[j] - last_.point[j];
      if (value * best_[j] > 0) best_[j] = value;
    }
  }

  Vector centredPoint(Vector point) const {
    point.back() += dot(means_, point);
    return point;
  }

  Vector centredSlopes(Vector slopes) const {
    addScaled(-slopes.back(), means_, slopes);
    return slopes;
  }

  /// The step to `point` from the point that was last evaluated, in the quadratic's coordinates.
  Vector stepTo(Vector point) const {
    addScaled(-1, known_.point, point);
    return centredPoint(std::move(point));
  }

  /// Moves `best_` to the minimum of the quadratic model and the penalty, and gives the gain that the model expects.
  std::optional<double> minimiseModel(const Penalty& penalty, const Indices& set, double tolerance, Index& passesLeft) {
    const Vector start = centredSlopes(known_.slopes);
    quadratic_.allSlopes = start;
    quadratic_.addProduct(-1, stepTo(best_), quadratic_.allSlopes);
    best_ = centredPoint(std::move(best_));
    if (!solver_.minimise(quadratic_, penalty, set, best_, {tolerance}, passesLeft)) return std::nullopt;
    best_.back() -= dot(means_, best_);
    const Vector step = stepTo(best_);
    modelFall_ = (dot(step, start) + dot(step, quadratic_.allSlopes)) / 2;
    return modelFall_ - penalty.change(known_.point, best_);
  }

  /// The last step is so small that the model gives its loss, which saves a pass.
  void accept() {
    beta.assign(best_.begin(), best_.end() - 1);
    intercept = best_.back();
    loss = std::max(known_.sums.loss - modelFall_, 0.0);
  }

  /// Evaluates the rows at `best_`, or nearer if the objective does not fall there.
  bool advance(const Penalty& penalty, double gain, Index& passesLeft) {
    for (double share = 1; share > 1e-30 && passesLeft-- > 0; share /= 4) {
      Evaluation next = evaluateRows(sample_, best_, v_, context_);
      const double rise = next.sums.loss - known_.sums.loss + penalty.change(known_.point, best_);
      if (rise <= known_.sums.noise - 1e-4 * share * gain) {
        std::swap(known_, next);
        modelFall_ = 0;
        accept();
        if (share < 1 || passesPerGram_ < 1 || hasDrifted() || !correct(next)) refresh();
        return true;
      }
      for (Index j = 0; j <= cols_; ++j) best_[j] = known_.point[j] + (best_[j] - known_.point[j]) / 4;
    }
    return false;
  }

  void refresh() {
    gram_ = {};
    gram_ = std::move(weightedGrams(sample_.x, {}, v_, {}, 1, context_)[0]);
    means_ = sample_.hasIntercept ? centreGram(gram_, cols_) : Vector(cols_ + 1);
    quadratic_.hessian = gram_;
    gramCurvatures_ = known_.curvatures;
    solver_.noteNewHessian();
    isFresh_ = true;
    extraPasses_ = 0;
  }

  /// Whether the weight of some column's rows has changed so much, relative to the total weight, that the model would
  /// misjudge that coefficient's step.
  bool hasDrifted() const {
    constexpr double kMaxRatio = 2;
    const double overall = known_.curvatures.back() / gramCurvatures_.back();
    for (Index j = 0; j < cols_; ++j) {
      const double expected = overall * gramCurvatures_[j];
      if (known_.curvatures[j] > kMaxRatio * expected || kMaxRatio * known_.curvatures[j] < expected) return true;
    }
    return false;
  }

  /// Scales the Hessian with the rows' total weight, and makes it agree with the change in slopes since `last`.
  bool correct(const Evaluation& last) {
    const Vector step = stepTo(last.point);
    Vector change = known_.slopes;
    addScaled(-1, last.slopes, change);
    change = centredSlopes(std::move(change));
    Vector expected(cols_ + 1);
    quadratic_.addProduct(1, step, expected);
    const double actualCurvature = dot(step, change);
    const double expectedCurvature = dot(step, expected);
    if (!(actualCurvature > expectedCurvature / 4 && actualCurvature < 4 * expectedCurvature)) return false;
    const double scale = known_.sums.curvature / last.sums.curvature;
    // The secant gives the curvature halfway along the step.
    multiplyBy(std::sqrt(std::sqrt(scale) / actualCurvature), change);
    multiplyBy(std::sqrt(scale / expectedCurvature), expected);
    for (Index j = 0; j <= cols_; ++j) {
      double* const column = gram_.at(0, j);
      for (Index i = 0; i <= cols_; ++i)
        column[i] = scale * column[i] + change[i] * change[j] - expected[i] * expected[j];
      if (j < cols_ && variances[j] > 0 && !(column[j] > 0)) return false;
    }
    solver_.noteNewHessian();
    isFresh_ = false;
    return true;
  }

  const Sample sample_;
  const Context context_;
  const Index cols_;
  const double passesPerGram_;
  Vector v_;
  Evaluation known_;
  Vector best_;
  /// By how much the model's loss at `best_` lies below the known one.
  double modelFall_ = 0;
  Workspace gram_;
  Vector means_;
  Vector gramCurvatures_;
  bool isFresh_ = false;
  /// The least share of the error that a step with an old Gram matrix is taken to leave.
  double usualRate_ = 1e-2;
  /// The forecast at the previous λ. Its `point` holds its error: the forecast minus the solution.
  Forecast last_;
  /// Passes since the last Gram matrix that a fresh one might have saved.
  double extraPasses_ = 0;
  GramQuadratic quadratic_;
  QuadraticSolver solver_;
};

}  // namespace

std::unique_ptr<Fitter> tallFitter(const Sample& sample, const Context& context) {
  return std::make_unique<TallFitter>(sample, context);
}

}  // namespace eigenstat::core::penalized
