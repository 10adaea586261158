#include "core/mixed/laplace_profile.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/likelihood/newton.h"

namespace eigenstat::core::mixed {
namespace {

// The decrement is twice the fall in the deviance that a step promises.

/// β is then within a millionth of a standard error.
constexpr double kSettledDecrement = 1e-12;
/// Below this, a decrement that keeps failing to shrink is rounding error.
constexpr double kNegligibleDecrement = 1e-7;
constexpr int kMaxStalls = 3;
/// A decrement that shrinks less than this shows that the curvature is out of date.
constexpr double kSlowShrink = 0.02;
constexpr int kMaxIterations = 200;
/// How many values of β are tried for one Λ.
constexpr double kUsualPoints = 4;
constexpr int kMaxHalvings = 20;
constexpr std::size_t kMaxSecants = 8;
/// A step may add at most this to how far β has moved a linear predictor.
constexpr double kReach = 10;
/// For the square of a change in a linear predictor. It halts an estimate with about 1e-12 left to gain, long before
/// its gradient is mere rounding.
constexpr double kRidge = 1e-13;

}  // namespace

LaplaceProfile::LaplaceProfile(Laplace& laplace, bool isSeparated)
    : laplace_(laplace), bestBeta_(laplace.x.cols), bestValue_(std::numeric_limits<double>::infinity()) {
  const double perPoint = 3 * laplace.system().work() + productWork(laplace.effects.rows, 1, 100 + 2 * laplace.x.cols);
  work = kUsualPoints * perPoint;
  for (const double size : laplace.x.largest()) reaches_.push_back(size / laplace.unit);
  for (const double reach : reaches_) ridges_.push_back(isSeparated ? kRidge * reach * reach : 0);
}

double LaplaceProfile::moveTo(const Lambdas& lambdas, const Vector& beta, const Context& context) {
  const double deviance = laplace_.moveTo(lambdas, beta, context);
  Vector pulls = beta;
  multiplyEach(ridges_, pulls);
  gradient_ = laplace_.betaGradient();
  addScaled(2, pulls, gradient_);
  return deviance + dot(pulls, beta);
}

ConstMatrixView LaplaceProfile::refreshFactor(const Context& context) {
  const Workspace information = laplace_.x.complement(laplace_.system(), context);
  for (Index j = 0; j < laplace_.x.cols; ++j) information(j, j) += ridges_[j];
  factor_ = factorInformation(information, identityOrder(laplace_.x.cols), context);
  return factor_;
}

Vector LaplaceProfile::newtonStep(Vector step) const {
  multiplyBy(-1, step);
  Vector shares(secants_.size());
  for (std::size_t k = secants_.size(); k-- > 0;) {
    shares[k] = dot(secants_[k].step, step) / secants_[k].product;
    addScaled(-shares[k], secants_[k].change, step);
  }
  const MatrixView column = asColumn(VectorView(step));
  solveTriangular(factor_, Triangle::Lower, Diagonal::Stored, column, {});
  solveTriangular(factor_.transposed(), Triangle::Upper, Diagonal::Stored, column, {});
  multiplyBy(0.5, step);
  for (std::size_t k = 0; k < secants_.size(); ++k) {
    addScaled(shares[k] - dot(secants_[k].change, step) / secants_[k].product, secants_[k].step, step);
  }
  return step;
}

/// Halves the step until it does not raise the deviance. False, and back where it began, if it always does.
bool LaplaceProfile::stepDown(const Lambdas& lambdas, Vector step, double& deviance, const Context& context) {
  const Vector gradient = gradient_;
  multiplyBy(std::min(1.0, (kReach + weightedSumAbs(beta_, reaches_)) / weightedSumAbs(step, reaches_)), step);
  for (int halvings = 0; halvings < kMaxHalvings; ++halvings, multiplyBy(0.5, step)) {
    Vector trial = beta_;
    addScaled(1, step, trial);
    const double reached = moveTo(lambdas, trial, context);
    if (!(reached <= deviance + laplace_.rounding(deviance))) continue;

    deviance = reached;
    beta_ = std::move(trial);
    Vector change = gradient_;
    addScaled(-1, gradient, change);
    const double product = dot(step, change);
    if (product > 0) secants_.push_back({std::move(step), std::move(change), product});
    if (secants_.size() > kMaxSecants) secants_.pop_front();
    return true;
  }
  deviance = moveTo(lambdas, beta_, context);
  return false;
}

double LaplaceProfile::value(const Lambdas& lambdas, const Context& whole) {
  const Context context = whole.quiet();
  beta_ = bestBeta_;
  if (!bestPredictor_.empty()) laplace_.startFrom(bestPredictor_);
  double deviance = moveTo(lambdas, beta_, context);
  if (!std::isfinite(deviance)) return deviance;
  rounding = laplace_.rounding(std::min(deviance, bestValue_));
  if (laplace_.x.empty()) return deviance;
  if (factor_.empty()) refreshFactor(context);

  double least = std::numeric_limits<double>::infinity();
  double decrement = least;
  for (int iteration = 0, stalls = 0; iteration < kMaxIterations && stalls < kMaxStalls; ++iteration) {
    Vector step = newtonStep(gradient_);
    const double promised = -dot(gradient_, step);
    if (promised > kSettledDecrement && promised > std::min(kSlowShrink * decrement, 1.0)) {
      // Only what this Λ has shown is still true.
      while (secants_.size() > static_cast<std::size_t>(iteration)) secants_.pop_front();
      refreshFactor(context);
      step = newtonStep(gradient_);
    }
    decrement = -dot(gradient_, step);
    if (!(decrement > kSettledDecrement)) break;
    stalls += least < kNegligibleDecrement && decrement >= least;
    least = std::min(least, decrement);
    if (!stepDown(lambdas, std::move(step), deviance, context)) break;
  }
  hasConverged_ = decrement < kNegligibleDecrement;
  if (deviance < bestValue_) {
    bestValue_ = deviance;
    bestBeta_ = beta_;
    const ConstVectorView eta = laplace_.linearPredictor();
    if (laplace_.isMultimodal) bestPredictor_.assign(eta.begin(), eta.end());
  }
  return deviance;
}

Slopes LaplaceProfile::slopes(const Context&) { return {laplace_.lambdaGradient(), laplace_.system().explained()}; }

}  // namespace eigenstat::core::mixed
