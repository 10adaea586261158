#pragma once

#include <functional>

#include "core/distributions/probability.h"

// Integrals over the real line of a unimodal function, given as its log. The peak is found from a guess at its location
// and a step that is at least its width.
namespace eigenstat::core::distributions {

using LogIntegrand = std::function<double(double)>;

/// By the trapezoid rule, whose error squares as its step halves, for a function that is smooth on the scale of its
/// peak. The points are multiples of powers of two, so that integrals of like functions share them.
Scaled integrateSmooth(const LogIntegrand& logF, double guess, double step);

/// By Clenshaw and Curtis's rule, on panels that widen away from the peak and split where they must. It is for a
/// function that may have a long tail or a cliff.
Scaled integrateAdaptively(const LogIntegrand& logF, double guess, double step);

/// The density of log √(χ² / df), which divides a studentised variable.
class LogScaleDensity {
 public:
  explicit LogScaleDensity(double df);

  double log(double u) const;
  /// About its standard deviation, but at most 1.
  double width() const { return std::min(1.0, 0.5 / std::sqrt(shape_)); }

 private:
  double shape_;
  double logPeak_;
};

}  // namespace eigenstat::core::distributions
