#include "core/models/glm_response.h"

#include <cmath>

namespace eigenstat::core {
namespace {

/// How far from an integer R lets a binomial count be, and a Poisson one, before it warns.
constexpr double kBinomialSlack = 1e-3;
constexpr double kPoissonSlack = 1e-7;

constexpr Index kRowsPerCheckpoint = 1 << 16;

bool isFraction(double count, double slack) {
  // Adding and subtracting 2⁵² rounds faster than std::round. Counts above 2⁵² have no fraction.
  constexpr double kShift = 0x1p52;
  return count < kShift && std::abs(count - ((count + kShift) - kShift)) > slack;
}

bool isInRange(FamilyName family, double y) {
  if (family == FamilyName::Gaussian) return true;
  if (family == FamilyName::Binomial || family == FamilyName::QuasiProportion) return y >= 0 && y <= 1;
  const bool refusesZero =
      family == FamilyName::Gamma || family == FamilyName::InverseGaussian || family == FamilyName::QuasiCube;
  return refusesZero ? y > 0 : y >= 0;
}

}  // namespace

ResponseFacts readGlmResponse(FamilyName family, std::optional<double> failure, std::optional<ConstVectorView> weights,
                              VectorView y, std::optional<VectorView> failures, std::optional<VectorView> newWeights,
                              const Context& context) {
  if (weights) expectSize(*weights, y.size);
  expect(failures.has_value() == newWeights.has_value(), "new weights for counts alone");
  if (failures) {
    for (const VectorView perRow : {*failures, *newWeights}) expectSize(perRow, y.size);
  }
  const bool isBinomial = family == FamilyName::Binomial;
  bool hasFractions = false;
  bool hasWeight = false;
  for (Index i = 0; i < y.size; ++i) {
    if (i % kRowsPerCheckpoint == 0) context.quiet().checkpoint();
    double weight = weights ? (*weights)[i] : 1;
    if (failures) {
      for (const double count : {y[i], (*failures)[i]}) {
        if (!(count >= 0)) return {i, count, false, false};
        hasFractions |= isFraction(count, kBinomialSlack);
      }
      const double trials = (*failures)[i] += y[i];
      y[i] = trials > 0 ? y[i] / trials : 0;
      (*newWeights)[i] = weight *= trials;
    } else {
      if (failure) y[i] = y[i] != *failure;
      if (isBinomial && weight == 0) y[i] = 0;
      if (!isInRange(family, y[i])) return {i, y[i], false, false};
      hasFractions |= isBinomial ? isFraction(y[i] * weight, kBinomialSlack) : isFraction(y[i], kPoissonSlack);
    }
    hasWeight |= weight != 0;
  }
  return {-1, 0, hasFractions, hasWeight};
}

}  // namespace eigenstat::core
