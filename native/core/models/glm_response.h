#pragma once

#include <optional>

#include "core/models/family.h"
#include "core/runtime/context.h"

namespace eigenstat::core {

struct ResponseFacts {
  /// The first row outside the family's range, or −1, and its value. The response is then left half read.
  Index faultyRow;
  double fault;
  /// Whether a binomial or a Poisson count is further from a whole number than R allows.
  bool hasFractions;
  bool hasWeight;
};

/// Checks a response against its family's range, and converts a binomial one to proportions. `failure` is the label
/// that means failure, if `y` holds labels. `failures` is given if `y` holds counts of successes: it is overwritten
/// with the numbers of trials, and `newWeights` gets trials × weights.
ResponseFacts readGlmResponse(FamilyName family, std::optional<double> failure, std::optional<ConstVectorView> weights,
                              VectorView y, std::optional<VectorView> failures, std::optional<VectorView> newWeights,
                              const Context& context);

}  // namespace eigenstat::core
