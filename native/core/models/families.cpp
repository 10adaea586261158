#include <algorithm>
#include <cmath>
#include <limits>

#include "core/distributions/special.h"
#include "core/models/family.h"

namespace eigenstat::core {
namespace {

using distributions::logPoissonDensity;

bool anywhere(double) { return true; }
bool positive(double mu) { return mu > 0; }
bool never(double, double) { return false; }
double atResponse(double y, double) { return y; }
double yLogRatio(double y, double mu) { return y > 0 ? y * std::log(y / mu) : 0; }

// As in R, a likelihood estimates its dispersion as the deviance divided by the number of rows or the total weight.

double gaussianLikelihood(const Observation& row, const Totals& totals) {
  return (std::log(row.weight) - std::log(2 * M_PI * totals.deviance / totals.rowsWithWeight) - 1) / 2;
}

double binomialLikelihood(const Observation& row, const Totals&) {
  const double trials = std::nearbyint(row.trials);
  const double successes = std::nearbyint(row.trials * row.y);
  const double failures = trials - successes;
  if (successes == 0 || failures == 0) {
    const double logChance = successes > 0 ? std::log(row.mu) : std::log1p(-row.mu);
    return trials == 0 ? 0 : row.weight / row.trials * trials * logChance;
  }
  // A binomial probability is that of two Poisson counts, conditional on their sum.
  return row.weight / row.trials *
         (logPoissonDensity(successes, trials * row.mu) + logPoissonDensity(failures, trials * (1 - row.mu)) -
          logPoissonDensity(trials, trials));
}

double poissonLikelihood(const Observation& row, const Totals&) {
  const double count = std::nearbyint(row.y);
  if (std::abs(row.y - count) > 1e-7 * std::fmax(1, row.y)) return -std::numeric_limits<double>::infinity();
  return row.weight * logPoissonDensity(count, row.mu);
}

double gammaLikelihood(const Observation& row, const Totals& totals) {
  const double shape = totals.weight / totals.deviance;
  return row.weight * (logPoissonDensity(shape, shape * (row.y / row.mu)) + std::log(shape) - std::log(row.y));
}

double inverseGaussianLikelihood(const Observation& row, const Totals& totals) {
  return -row.weight * (1 + std::log(2 * M_PI * totals.deviance / totals.weight) + 3 * std::log(row.y)) / 2;
}

double negativeBinomialLikelihood(const Observation& row, const Totals&) {
  const double theta = row.theta;
  if (row.y == 0) return -row.weight * theta * std::log1p(row.mu / theta);
  // A binomial probability, as above. Written with Γ, its terms would cancel for a large θ.
  const double total = theta + row.y;
  const double scale = total / (theta + row.mu);
  return row.weight * (logPoissonDensity(theta, theta * scale) + logPoissonDensity(row.y, row.mu * scale) -
                       logPoissonDensity(total, total) + std::log(theta / total));
}

double noLikelihood(const Observation&, const Totals&) { return std::numeric_limits<double>::quiet_NaN(); }

double binomialVariance(double mu, double) { return mu * (1 - mu); }
double linearVariance(double mu, double) { return mu; }
double squareVariance(double mu, double) { return mu * mu; }
double cubeVariance(double mu, double) { return mu * mu * mu; }

double binomialDeviance(double y, double mu, double) { return 2 * (yLogRatio(y, mu) + yLogRatio(1 - y, 1 - mu)); }
double poissonDeviance(double y, double mu, double) { return 2 * (yLogRatio(y, mu) - (y - mu)); }
double gammaDeviance(double y, double mu, double) { return 2 * ((y - mu) / mu - std::log(y / mu)); }
double cubeDeviance(double y, double mu, double) { return (y - mu) * (y - mu) / (y * mu * mu); }

/// A response of 0 has no finite deviance, so R takes the logarithm of 1 in its place.
double quasiSquareDeviance(double y, double mu, double) {
  return std::max(2 * ((y - mu) / mu - std::log((y == 0 ? 1 : y) / mu)), 0.0);
}

/// As in MASS, a fraction below 1 counts as 1 in the first logarithm.
double negativeBinomialDeviance(double y, double mu, double theta) {
  const double gap = (y - mu) / (mu + theta);
  const double logRatio = gap > -0.5 ? std::log1p(gap) : std::log((y + theta) / (mu + theta));
  return 2 * (y * std::log(std::max(y, 1.0) / mu) - (y + theta) * logRatio);
}

double offZero(double y, double) { return y == 0 ? 0.1 : y; }
bool isProbability(double mu) { return mu > 0 && mu < 1; }
bool isNearZero(double value, double margin) { return value <= margin; }
bool isNearZeroOrOne(double value, double margin) { return value <= margin || value >= 1 - margin; }

// In the order of FamilyName.
constexpr Family kFamilies[] = {
    {[](double, double) { return 1.0; }, [](double y, double mu, double) { return (y - mu) * (y - mu); }, atResponse,
     anywhere, never, gaussianLikelihood},
    {binomialVariance, binomialDeviance, [](double y, double trials) { return (trials * y + 0.5) / (trials + 1); },
     isProbability, isNearZeroOrOne, binomialLikelihood},
    {linearVariance, poissonDeviance, [](double y, double) { return y + 0.1; }, positive, isNearZero,
     poissonLikelihood},
    {squareVariance, gammaDeviance, atResponse, positive, never, gammaLikelihood},
    {cubeVariance, cubeDeviance, atResponse, anywhere, never, inverseGaussianLikelihood},
    {[](double mu, double theta) { return mu + mu * mu / theta; }, negativeBinomialDeviance,
     [](double y, double) { return y == 0 ? 1.0 / 6 : y; }, positive, isNearZero, negativeBinomialLikelihood},
    {binomialVariance, binomialDeviance, [](double y, double) { return std::clamp(y, 0.001, 0.999); }, isProbability,
     isNearZeroOrOne, noLikelihood},
    {linearVariance, poissonDeviance, offZero, positive, isNearZero, noLikelihood},
    {squareVariance, quasiSquareDeviance, offZero, positive, isNearZero, noLikelihood},
    {cubeVariance, cubeDeviance, atResponse, positive, never, noLikelihood},
};

}  // namespace

const Family& familyOf(FamilyName name) { return kFamilies[static_cast<int>(name)]; }

}  // namespace eigenstat::core
