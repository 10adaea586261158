#include "core/mixed/laplace.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/models/row_sums.h"

namespace eigenstat::core::mixed {
namespace {

constexpr double kInfinite = std::numeric_limits<double>::infinity();
// Changes in an effect, in units of the linear predictor.
constexpr double kSettledStep = 1e-8;
/// Below this, a step that is no shorter than the last is rounding error.
constexpr double kNegligibleStep = 1e-5;
/// A step may add at most this to the size of the largest effect.
constexpr double kReach = 4;
constexpr int kMaxIterations = 300;
/// Steps that stay this short are pressed against the edge of the range, where Laplace's approximation does not exist.
constexpr double kMinShare = 1e-6;

bool isUnitFree(LinkName link) {
  return link == LinkName::Log || link == LinkName::Logit || link == LinkName::Probit || link == LinkName::Cloglog ||
         link == LinkName::Cauchit;
}

}  // namespace

Laplace::Laplace(const RandomEffects& random, const GlmRows& rows, const FixedColumns& columns, Vector offset,
                 const Context& context)
    : effects(random),
      x(columns),
      unit(isUnitFree(rows.link) ? 1 : sumAbs(offset) / static_cast<double>(effects.rows)),
      isBounded(!isUnitFree(rows.link) || (rows.link == LinkName::Log && rows.family == FamilyName::Binomial)),
      isMultimodal(rows.link == LinkName::Cauchit),
      rows_(rows, effects),
      offset_(std::move(offset)),
      observed_(effects, context),
      fixed_(effects.rows),
      eta_(rows_.padded),
      found_(offset_),
      scratch_(effects.rows),
      betaGradient_(x.cols) {
  found_.resize(rows_.padded);
  if (!rows_.isCanonical()) expected_.emplace(effects, context);
}

void Laplace::startFrom(ConstVectorView eta) {
  std::copy(eta.begin(), eta.end(), found_.begin());
  isCurrent_ = false;
}

Vector Laplace::gathered(ConstVectorView values, const Context& context) const {
  Vector sums(effects.size);
  effects.multiplyTransposed(values, sums, context);
  effects.scale(lambdas_, true, sums);
  return sums;
}

Vector Laplace::scaled(Vector modes) const {
  effects.scale(lambdas_, false, modes);
  return modes;
}

double Laplace::penalisedDeviance(const Vector& modes, const Context& context) {
  std::copy(fixed_.begin(), fixed_.end(), eta_.begin());
  effects.addProduct(scaled(modes), VectorView(eta_).head(effects.rows), context);
  rowDeviance_ = rows_.moveTo(eta_, context);
  return std::isfinite(rowDeviance_) ? rowDeviance_ + dot(modes, modes) : kInfinite;
}

/// A likelihood that is not concave, as under the cauchit link, may need the expected weights to give a descent.
bool Laplace::factorCurvatures(const Context& context) {
  for (const ConstVectorView weights : {rows_.curvatures(), rows_.weights()}) {
    curvatures_ = weights;
    observed_.setWeights(weights, context);
    if (observed_.factor(lambdas_, context)) return true;
  }
  return false;
}

/// Solves the working problem of the last modes for the new Λ and β, which is right to first order in their changes.
double Laplace::startModes(const Context& context) {
  if (!isCurrent_ && !std::isfinite(rows_.moveTo(found_, context))) return kInfinite;
  if (!(isCurrent_ && observed_.factor(lambdas_, context)) && !factorCurvatures(context)) return kInfinite;
  const ConstVectorView scores = rows_.scores();
  forEachRow(effects.rows, context.sizedFor(productWork(effects.rows, 1, 4)),
             [&](Index i) { scratch_[i] = scores[i] + curvatures_[i] * (found_[i] - fixed_[i]); });
  modes_ = gathered(scratch_, context);
  observed_.solve(VectorView(modes_), context);
  const double before = rowDeviance_ + penalty_;
  double value = penalisedDeviance(modes_, context);
  if (isCurrent_ && value < 2 * before) return value;

  // After a long move it can overshoot so far that no effects at all are a better start.
  Vector none(effects.size);
  const double without = penalisedDeviance(none, context);
  if (value < without) return penalisedDeviance(modes_, context);
  modes_ = std::move(none);
  return without;
}

/// Newton's method with step halving.
bool Laplace::findModes(const Context& context) {
  double value = startModes(context);
  isCurrent_ = false;
  double length = kInfinite;
  for (int iteration = 0; value < kInfinite && iteration < kMaxIterations; ++iteration) {
    context.checkpoint();
    if (!factorCurvatures(context)) return false;
    lastStep_ = gathered(rows_.scores(), context);
    addScaled(-1, modes_, lastStep_);
    observed_.solve(VectorView(lastStep_), context);
    const double previous = std::exchange(length, maxAbs(scaled(lastStep_)) / unit);
    if (length <= kSettledStep || (length < kNegligibleStep && length >= previous)) return true;
    if (std::isnan(length)) return false;

    const double ceiling = value + rounding(value);
    const double longest = length < kReach ? 1 : std::min(1.0, (kReach + maxAbs(scaled(modes_)) / unit) / length);
    Vector trial;
    for (double share = 1; trial.empty() || value > ceiling; share /= 2) {
      if (share < kMinShare) return false;
      trial = modes_;
      addScaled(share * longest, lastStep_, trial);
      value = penalisedDeviance(trial, context);
    }
    modes_ = std::move(trial);
  }
  return false;
}

double Laplace::moveTo(const Lambdas& lambdas, ConstVectorView beta, const Context& context) {
  lambdas_ = lambdas;
  fixed_ = offset_;
  x.addProduct(beta, fixed_, context);
  if (!findModes(context)) return kInfinite;
  if (expected_) {
    expected_->setWeights(rows_.weights(), context);
    if (!expected_->factor(lambdas_, context)) return kInfinite;
  }
  std::swap(eta_, found_);
  isCurrent_ = true;

  // The log determinant's derivative by a row's linear predictor is the row's leverage times its weight's slope.
  (expected_ ? *expected_ : observed_).invert(context);
  system().leverages(scratch_, context);
  multiplyEach(rows_.weightSlopes(), scratch_);
  adjoint_ = gathered(scratch_, context);
  // With the last step, the first term changes by −2 scoresᵀ A step, and Aᵀ scores is the new modes.
  addScaled(1, lastStep_, modes_);
  penalty_ = dot(modes_, modes_) + system().logDeterminant() + dot(adjoint_, lastStep_);
  rowDeviance_ -= 2 * dot(modes_, lastStep_);
  observed_.solve(VectorView(adjoint_), context);
  if (x.empty()) return rowDeviance_ + penalty_;

  // The modes follow β, which matters only to the log determinant, since they minimise the rest.
  Vector shift(effects.size);
  addScaled(2, lastStep_, shift);
  addScaled(-1, adjoint_, shift);
  std::fill(fixed_.begin(), fixed_.end(), 0.0);
  effects.addProduct(scaled(std::move(shift)), fixed_, context);
  const ConstVectorView scores = rows_.scores();
  forEachRow(effects.rows, context.sizedFor(productWork(effects.rows, 1, 4)),
             [&](Index i) { scratch_[i] += curvatures_[i] * fixed_[i] - 2 * scores[i]; });
  x.multiplyTransposed(scratch_, betaGradient_, context);
  return rowDeviance_ + penalty_;
}

/// With the modes u and the adjoint v, each level adds (u vᵀ + v uᵀ) / 2 − u uᵀ to the determinant's own part.
Lambdas Laplace::lambdaGradient() const {
  Lambdas gradient = system().explained();
  for (std::size_t t = 0; t < gradient.size(); ++t) {
    const RandomTerm& term = effects.terms[t];
    const Grouping& grouping = effects.groupings[term.grouping];
    for (Index level = 0; level < grouping.levels; ++level) {
      const double* const u = &modes_[grouping.effectOf(level) + term.first];
      const double* const v = &adjoint_[grouping.effectOf(level) + term.first];
      for (Index k = 0; k < term.width; ++k) {
        for (Index j = 0; j < term.width; ++j) {
          gradient[t][j + k * term.width] += (u[j] * v[k] + v[j] * u[k]) / 2 - u[j] * u[k];
        }
      }
    }
  }
  return gradient;
}

}  // namespace eigenstat::core::mixed
