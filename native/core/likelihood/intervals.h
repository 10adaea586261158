#pragma once

// The probability that a latent variable lies between two bounds. It is never computed as a difference of two numbers
// near 1, and its logarithm stays accurate where the probability itself would underflow.
namespace eigenstat::core {

/// The distribution of the latent variable: logistic, normal, or that of the least extreme value.
enum class OrdinalLink { Logit, Probit, Cloglog };

/// What depends only on the distance between the bounds, which is infinite for the first and the last class.
struct IntervalWidth {
  explicit IntervalWidth(double distance);

  double width;
  /// e^−width, 1 − e^−width, and log(1 − e^−width).
  double decay;
  double share;
  double logShare;
};

/// A log probability, with its derivatives by the upper bound a and the lower bound b.
struct IntervalLikelihood {
  double logProbability;
  /// ∂/∂a and −∂/∂b
  double upperSlope;
  double lowerSlope;
  /// How quickly ∂/∂a and ∂/∂b fall as both bounds rise. Those of a narrow interval would cancel if they were found
  /// from the second derivatives.
  double upperCurvature;
  double lowerCurvature;
  /// ∂²/∂a∂b
  double coupling;
};

IntervalLikelihood intervalOf(OrdinalLink link, double lower, double upper, const IntervalWidth& width);

}  // namespace eigenstat::core
