#include <algorithm>
#include <cmath>

#include "core/dense/vectors.h"
#include "core/distributions/normal.h"
#include "core/models/family.h"

namespace eigenstat::core {
namespace {

using distributions::normalDensity;
using distributions::normalProbability;
using distributions::normalQuantile;

// Both let NaN through.
double atLeastEpsilon(double x) { return std::max(x, kEpsilon); }
double insideUnit(double p) { return std::min(atLeastEpsilon(p), 1 - kEpsilon); }

bool anywhere(double) { return true; }
bool positive(double eta) { return eta > 0; }
double boundedExp(double eta) { return atLeastEpsilon(std::exp(eta)); }

double inverseLogit(double eta) {
  const double odds = eta < -kLargestLogit ? kEpsilon : eta > kLargestLogit ? 1 / kEpsilon : std::exp(eta);
  return odds / (1 + odds);
}

double logitSlope(double eta) {
  if (std::abs(eta) > kLargestLogit) return kEpsilon;
  const double odds = std::exp(eta);
  return odds / ((1 + odds) * (1 + odds));
}

// In the order of LinkName.
constexpr Link kLinks[] = {
    {[](double mu) { return mu; }, [](double eta) { return eta; }, [](double) { return 1.0; }, anywhere},
    {[](double mu) { return std::log(mu); }, boundedExp, boundedExp, anywhere},
    {[](double mu) { return std::log(mu / (1 - mu)); }, inverseLogit, logitSlope, anywhere},
    {normalQuantile, [](double eta) { return insideUnit(normalProbability(eta)); },
     [](double eta) { return atLeastEpsilon(normalDensity(eta)); }, anywhere},
    {[](double mu) { return std::log(-std::log1p(-mu)); },
     [](double eta) { return insideUnit(-std::expm1(-std::exp(eta))); },
     [](double eta) { return boundedExp(eta - std::exp(eta)); }, anywhere},
    {[](double mu) { return std::tan(M_PI * (mu - 0.5)); },
     [](double eta) { return insideUnit(std::atan2(1, -eta) / M_PI); },
     [](double eta) { return atLeastEpsilon(1 / (M_PI * (1 + eta * eta))); }, anywhere},
    {[](double mu) { return 1 / mu; }, [](double eta) { return 1 / eta; }, [](double eta) { return -1 / (eta * eta); },
     [](double eta) { return eta != 0; }},
    {[](double mu) { return std::sqrt(mu); }, [](double eta) { return eta * eta; }, [](double eta) { return 2 * eta; },
     positive},
    {[](double mu) { return 1 / (mu * mu); }, [](double eta) { return 1 / std::sqrt(eta); },
     [](double eta) { return -1 / (2 * eta * std::sqrt(eta)); }, positive},
};

}  // namespace

const Link& linkOf(LinkName name) { return kLinks[static_cast<int>(name)]; }

}  // namespace eigenstat::core
