#include "core/penalized/problem.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/penalized/gram.h"
#include "core/penalized/moments.h"

namespace eigenstat::core::penalized {
namespace {

void require(bool holds, const char* what) {
  if (!holds) throw Error(kValue, "expected ", what);
}

/// Rescales the penalty factors to sum to the number of columns, as glmnet does. An infinite factor counts as 1.
Vector rescaledFactors(const Columns& x, std::optional<ConstVectorView> given) {
  Vector factors(x.cols, 1);
  if (!given) return factors;
  expectSize(*given, x.cols);
  double mean = 0;
  for (Index j = 0; j < x.cols; ++j) {
    factors[j] = (*given)[x.original[j]];
    require(factors[j] >= 0, "penalty factors that are not negative");
    mean += (factors[j] == HUGE_VAL ? 1 : factors[j]) / static_cast<double>(x.cols);
  }
  if (mean > 0) divideBy(mean, factors);
  return factors;
}

PathSettings pathSettings(const Columns& x, const NetSettings& given) {
  Vector lambda = given.lambda ? Vector(given.lambda->begin(), given.lambda->end()) : Vector();
  require(given.alpha >= 0 && given.alpha <= 1, "alpha from 0 to 1");
  require(given.lambda ? !lambda.empty() : given.nlambda > 0, "at least one lambda");
  require(!std::isnan(maxAbs(lambda)) && std::is_sorted(lambda.rbegin(), lambda.rend()) &&
              (lambda.empty() || lambda.back() >= 0),
          "finite values of lambda that descend and are not negative");
  require(given.lambdaMinRatio >= 0 && given.lambdaMinRatio < 1, "lambdaMinRatio below 1");
  require(given.tol.value_or(1) > 0 && given.maxit > 0, "a positive tol and maxit");
  // An error below 1e-16 is lost in rounding. The default tolerance is loosened on problems that converge slowly, where
  // glmnet's own error is still far larger.
  const Effort effort =
      given.tol ? Effort{std::max(*given.tol, 1e-16), 1, given.maxit} : Effort{1e-12, 1e4, given.maxit};
  return {given.alpha,
          rescaledFactors(x, given.penaltyFactor),
          given.standardize,
          std::move(lambda),
          given.nlambda,
          given.lambdaMinRatio,
          effort};
}

/// Whether a Gram matrix of all columns is worth its time, and is not much larger than the columns are.
bool suitsGram(const Columns& x, NetFamily family) {
  constexpr Index kAlways = 128;
  // The other families need many Gram matrices.
  constexpr Index kMaxReweightedColumns = 1024;
  if (x.cols <= kAlways) return true;
  if (x.cols > std::min(x.rows, kMaxGramColumns)) return false;
  if (family != NetFamily::Gaussian && x.denseCount() > kMaxReweightedColumns) return false;
  return x.cols * x.cols <= 4 * x.rows * x.denseCount() + 8 * x.sparseEntries();
}

ConstVectorView ofSize(ConstVectorView vector, Index size) {
  expectSize(vector, size);
  return vector;
}

}  // namespace

Problem::Problem(Columns columns, const NetSettings& settings, const Context& context)
    : x(std::move(columns)),
      given(settings),
      response(given.family, ofSize(given.y, x.rows), given.offset, given.intercept),
      folds(given.foldId ? given.folds : 0),
      path_(pathSettings(x, given)),
      isTall_(suitsGram(x, given.family)) {
  constexpr Index kMaxFoldGrams = 32;
  constexpr Index kMaxFoldGramCells = 1 << 25;
  if (given.weights) expectSize(*given.weights, x.rows);
  weights = normalisedWeights(given.weights, x.rows, {}, -1, totalWeight);
  require(totalWeight > 0, "a row with a positive weight");
  if (given.foldId) readFolds();
  if (isTall_ || folds > 0) x.requireByRow();
  if (!isTall_) x.requireByColumn();
  if (!isTall_ && given.alpha > 0 && x.denseCount() > 0) sketch_.emplace(x, context);
  if (!isTall_ || given.family != NetFamily::Gaussian) return;
  const bool byFold = folds > 0 && folds <= kMaxFoldGrams && folds * x.cols * x.cols <= kMaxFoldGramCells;
  grams = weightedGrams(x, response.y, weights, foldId, byFold ? folds : 1, context.part(0, 0.8));
  for (const Workspace& gram : grams) {
    for (Index j = 0; j < x.cols; ++j) {
      if (!std::isfinite(gram(j, j))) x.reportNotFinite();
    }
  }
}

void Problem::readFolds() {
  expectSize(*given.foldId, x.rows);
  require(folds >= 2 && folds <= x.rows, "from 2 folds to one for each row");
  foldId.assign(given.foldId->begin(), given.foldId->end());
  expectIndices(foldId, folds);
  foldRows.resize(folds);
  for (Index i = 0; i < x.rows; ++i) foldRows[foldId[i]].push_back(static_cast<std::int32_t>(i));
}

Vector Problem::weightsWithout(Index fold) const {
  double total = 0;
  return fold < 0 ? weights : normalisedWeights(ConstVectorView(weights), x.rows, foldId, fold, total);
}

/// Sums the other folds' Gram matrices. Subtracting this fold's from the total could lose digits to cancellation.
Workspace Problem::gramWithout(Index fold, const Context& context) const {
  if (fold >= 0 && !hasFoldGrams()) {
    return std::move(weightedGrams(x, response.y, weightsWithout(fold), {}, 1, context.quiet())[0]);
  }
  Workspace sum(x.cols + 2, x.cols + 2);
  fill(sum, 0);
  for (Index part = 0; part < sizeOf(grams); ++part) {
    for (Index j = 0; part != fold && j < sum.cols; ++j) addScaled(1, grams[part].col(j), sum.col(j));
  }
  return sum;
}

Path Problem::fit(Index fold, const Context& context) const {
  const Vector w = grams.empty() || !given.intercept ? weightsWithout(fold) : Vector();
  const Sample sample{x, response, w, given.intercept};
  std::unique_ptr<Fitter> fitter;
  if (!grams.empty()) {
    std::optional<Vector> variances;
    if (!given.intercept) variances = variancesOf(allMoments(x, w, context));
    fitter = gramFitter(gramWithout(fold, context), std::move(variances), context);
  } else {
    fitter = isTall_ ? tallFitter(sample, context) : wideFitter(sample, sketch_ ? &*sketch_ : nullptr, context);
  }
  return followPath(*fitter, x, response, x.rows - (fold < 0 ? 0 : sizeOf(foldRows[fold])), path_, context);
}

}  // namespace eigenstat::core::penalized
