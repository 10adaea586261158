#include "core/penalized/path.h"

#include <cmath>

#include "core/runtime/platform/old_symbols.h"

namespace eigenstat::core::penalized {
namespace {

/// Turns λ into the penalty on the coefficients of the Columns, which are not standardised.
class PenaltyScales {
 public:
  PenaltyScales(const Fitter& fitter, const Columns& x, const Response& response, const PathSettings& settings)
      : settings_(settings),
        unit_(response.unit),
        responseScale_(response.family == NetFamily::Gaussian ? std::sqrt(2 * fitter.null.loss) : 1),
        scales_(x.cols) {
    for (Index j = 0; j < x.cols; ++j) {
      if (fitter.variances[j] == 0 || settings.penaltyFactors[j] == HUGE_VAL) continue;
      scales_[j] = settings.standardize ? std::sqrt(fitter.variances[j]) : x.units[j];
    }
  }

  bool hasColumns() const {
    return std::any_of(scales_.begin(), scales_.end(), [](double scale) { return scale > 0; });
  }

  /// An infinite λ leaves only the unpenalised columns free.
  const Penalty& at(double lambda) {
    penalty_.lambda = lambda;
    penalty_.l1.assign(scales_.size(), 0);
    penalty_.l2.assign(scales_.size(), 0);
    const double lasso = lambda * unit_ * settings_.alpha;
    const double ridge = lambda * unit_ * (1 - settings_.alpha) / responseScale_;
    for (Index j = 0; j < sizeOf(scales_); ++j) {
      const double factor = settings_.penaltyFactors[j];
      if (scales_[j] > 0 && factor == 0) continue;
      const double l2 = ridge * scales_[j] * factor * scales_[j];
      const bool isFree = scales_[j] > 0 && l2 < HUGE_VAL;
      penalty_.l1[j] = isFree ? lasso * scales_[j] * factor : HUGE_VAL;
      penalty_.l2[j] = isFree ? l2 : 0;
    }
    return penalty_;
  }

  const Penalty& withoutColumns() {
    at(HUGE_VAL);
    penalty_.l1.assign(scales_.size(), HUGE_VAL);
    return penalty_;
  }

  /// The least λ at which the penalised coefficients are all 0, or 0 where their slopes are only rounding.
  double largestLambda(Fitter& fitter) const {
    const Vector slopes = fitter.slopes();
    double largest = 0;
    for (Index j = 0; j < sizeOf(scales_); ++j) {
      const double rounding = 1e-13 * std::sqrt(fitter.variances[j] * fitter.null.curvature * fitter.null.loss);
      if (scales_[j] == 0 || settings_.penaltyFactors[j] == 0 || std::abs(slopes[j]) <= rounding) continue;
      largest = std::max(largest, std::abs(slopes[j]) / (scales_[j] * settings_.penaltyFactors[j]));
    }
    return largest / unit_ / std::max(settings_.alpha, 1e-3);
  }

 private:
  const PathSettings& settings_;
  const double unit_;
  const double responseScale_;
  /// 0 for a column that is left out.
  Vector scales_;
  Penalty penalty_;
};

/// glmnet takes the first λ of a ridge from before it fits the unpenalised columns, unless it works on their Gram
/// matrix.
bool startsFromNull(const PathSettings& settings, NetFamily family) {
  constexpr Index kMaxGramColumns = 499;
  const Vector& factors = settings.penaltyFactors;
  const bool hasFree = std::find(factors.begin(), factors.end(), 0.0) != factors.end();
  return settings.alpha == 0 && hasFree && (family != NetFamily::Gaussian || sizeOf(factors) > kMaxGramColumns);
}

Ending earlyEnding(const Vector& ratios, NetFamily family) {
  constexpr Index kMinLength = 5;
  constexpr double kMinGain = 1e-5;
  if (sizeOf(ratios) < kMinLength) return Ending::Complete;
  const double last = ratios.back();
  if (last > 0.999) return Ending::Saturated;
  const double gain = last - ratios.end()[family == NetFamily::Poisson ? -kMinLength : -2];
  const double scale = family == NetFamily::Gaussian ? last : family == NetFamily::Binomial ? 1 : 10 * last;
  return gain < kMinGain * scale ? Ending::Flat : Ending::Complete;
}

Path failure(Ending ending, double lambda = std::numeric_limits<double>::quiet_NaN()) {
  Path path;
  path.ending = ending;
  path.failedLambda = lambda;
  return path;
}

/// Solves roughly at some values of λ between `from` and `to`, so that the working sets stay small.
bool approach(Fitter& fitter, PenaltyScales& scales, double from, double to, Index maxPasses) {
  constexpr double kRatio = 0.6;
  for (double lambda = kRatio * from; lambda > std::max(to / 0.9, 1e-4 * from); lambda *= kRatio) {
    if (!fitter.solve(scales.at(lambda), {1e-5, 1, maxPasses})) return false;
  }
  return true;
}

}  // namespace

Path followPath(Fitter& fitter, const Columns& x, const Response& response, Index rows, const PathSettings& settings,
                const Context& context) {
  if (fitter.null.loss == 0) return failure(Ending::ConstantResponse);
  PenaltyScales scales(fitter, x, response, settings);
  if (!scales.hasColumns()) return failure(Ending::NoColumns);
  // The sequence of λ comes from these fits' slopes. A slope's error is the square root of the objective's error, so
  // these fits need a tight tolerance.
  const auto solveClosely = [&](const Penalty& penalty) {
    return fitter.solve(penalty, {std::min(settings.effort.tol, 1e-14), 1, settings.effort.maxPasses});
  };
  const bool isFromNull = startsFromNull(settings, response.family);
  if (isFromNull && !solveClosely(scales.withoutColumns())) return failure(Ending::NoConvergence);
  const double largestAtNull = isFromNull ? scales.largestLambda(fitter) : 0;
  if (!solveClosely(scales.at(HUGE_VAL))) return failure(Ending::NoConvergence);
  const double largest = isFromNull ? largestAtNull : scales.largestLambda(fitter);
  const bool isGiven = !settings.lambda.empty();
  const bool isSeparated = response.family == NetFamily::Binomial && fitter.loss < 1e-9 * fitter.null.loss;
  if (!isGiven && (largest == 0 || isSeparated)) return failure(Ending::NothingToExplain);
  const double minRatio = settings.minRatio > 0 ? std::max(settings.minRatio, 1e-6) : rows < x.cols ? 1e-2 : 1e-4;
  const Index count = isGiven ? sizeOf(settings.lambda) : settings.count;

  Path path;
  path.nullLoss = fitter.null.loss;
  Index entries = 0;
  for (Index k = 0; k < count && path.ending == Ending::Complete; ++k) {
    const double position = static_cast<double>(k) / static_cast<double>(std::max<Index>(count - 1, 1));
    context.checkpoint(static_cast<double>(k) / static_cast<double>(count));
    const double lambda = isGiven ? settings.lambda[k] : largest * std::pow(minRatio, position);
    if (isGiven || k > 0) {
      const double last = k == 0 ? largest : std::min(largest, path.lambda.back());
      const bool isDirect = !fitter.needsSmallSteps() || settings.alpha == 0 || lambda == 0;
      if (!(isDirect || approach(fitter, scales, last, lambda, settings.effort.maxPasses)) ||
          !fitter.solve(scales.at(lambda), settings.effort)) {
        return failure(Ending::NoConvergence, lambda);
      }
    }
    path.lambda.push_back(lambda);
    path.intercepts.push_back(fitter.intercept);
    const Support& support = path.coefficients.emplace_back(fitter.beta);
    path.devRatio.push_back(support.list.empty() ? 0 : 1 - fitter.loss / fitter.null.loss);
    sparse::requireRoomFor(entries += sizeOf(support.list), "the path");
    if (!isGiven && k + 1 < count) path.ending = earlyEnding(path.devRatio, response.family);
  }
  return path;
}

}  // namespace eigenstat::core::penalized
