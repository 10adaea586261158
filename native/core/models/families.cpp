#include <cmath>
#include <limits>

#include "core/models/family.h"
#include "core/stats/distributions.h"

namespace eigenstat::core {
namespace {

bool anywhere(double) { return true; }
bool positive(double mu) { return mu > 0; }
bool never(double, double) { return false; }
double atResponse(double y, double) { return y; }
double yLogRatio(double y, double mu) { return y > 0 ? y * std::log(y / mu) : 0; }

// Where the dispersion is estimated, the likelihood takes it as R's does: the deviance over the rows or the weight.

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
  // Two Poisson counts, given their sum.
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

// In the order of FamilyName.
constexpr Family kFamilies[] = {
    {[](double) { return 1.0; }, [](double y, double mu) { return (y - mu) * (y - mu); }, atResponse, anywhere, never,
     gaussianLikelihood},
    {[](double mu) { return mu * (1 - mu); },
     [](double y, double mu) { return 2 * (yLogRatio(y, mu) + yLogRatio(1 - y, 1 - mu)); },
     [](double y, double trials) { return (trials * y + 0.5) / (trials + 1); },
     [](double mu) { return mu > 0 && mu < 1; },
     [](double value, double margin) { return value <= margin || value >= 1 - margin; }, binomialLikelihood},
    {[](double mu) { return mu; }, [](double y, double mu) { return 2 * (yLogRatio(y, mu) - (y - mu)); },
     [](double y, double) { return y + 0.1; }, positive, [](double value, double margin) { return value <= margin; },
     poissonLikelihood},
    {[](double mu) { return mu * mu; }, [](double y, double mu) { return 2 * ((y - mu) / mu - std::log(y / mu)); },
     atResponse, positive, never, gammaLikelihood},
    {[](double mu) { return mu * mu * mu; }, [](double y, double mu) { return (y - mu) * (y - mu) / (y * mu * mu); },
     atResponse, anywhere, never, inverseGaussianLikelihood},
};

}  // namespace

const Family& familyOf(FamilyName name) { return kFamilies[static_cast<int>(name)]; }

}  // namespace eigenstat::core
