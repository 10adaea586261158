#pragma once

#include "core/runtime/views.h"

namespace eigenstat::core {

/// The count, sum and sum of squares of the non-missing values, taken about a centre near their mean. Sums about 0
/// would lose the variance when the mean is large. Constant values give that constant as centre, and sums of exactly 0.
struct Moments {
  /// For a run that fits the first-level cache.
  static Moments of(ConstVectorView cells);

  Moments about(double otherCentre) const;
  void merge(const Moments& other);

  double count = 0;
  double centre = 0;
  /// Σ (x − centre) and Σ (x − centre)².
  double sum = 0;
  double squares = 0;
};

}  // namespace eigenstat::core
