#pragma once

#include "core/penalized/active_factor.h"

namespace eigenstat::core::penalized {

/// The error that may be left in the objective. Unless `limit` is 0, each iteration without a Cholesky factor
/// multiplies it by 4, up to `limit`.
struct Tolerance {
  void relax() {
    value = std::max(value, std::min(4 * value, limit));
    if (limit > 0) growth = std::min(4 * growth, 1e16);
  }

  double value = 0;
  double limit = 0;
  double growth = 1;
};

/// The active coordinates with their signs held fixed, on which the penalised quadratic is smooth.
class Face {
 public:
  /// `active` is in the order of the factor's members, unless the factor is empty.
  Face(Quadratic& quadratic, const Penalty& penalty, ActiveFactor& factor, const Indices& active, VectorView beta);

  /// Takes a step towards the face's minimum by conjugate gradients, which the factor preconditions. Coordinates that
  /// reach 0 leave the face. Gives whether any did, so that another step is worth taking.
  bool step(Tolerance& tolerance, Index maxIterations);
  /// Moves the quadratic's point to where the steps have led.
  void finish();

  /// By how much the objective has fallen.
  double gain = 0;
  /// Products with the Hessian so far.
  Index iterations = 0;
  bool isAtMinimum = false;

 private:
  /// A step, the decrease in the objective that it would give, and the slopes after it.
  struct Move {
    Vector step;
    double gain = 0;
    Vector slopes;
  };
  struct Crossings {
    Index count = 0;
    /// The share of the step at which the first coordinate reaches 0.
    double share = 1;
    Index position = -1;
  };

  Move conjugateGradients(Tolerance& tolerance, Index maxIterations);
  Vector preconditioned(const Vector& slopes) const;
  Vector times(const Vector& direction);
  Crossings crossingsOf(const Vector& step) const;
  Move projected(const Vector& step, double share);
  void take(const Move& move);

  Quadratic& quadratic_;
  const Penalty& penalty_;
  ActiveFactor& factor_;
  const bool isExact_;
  const VectorView beta_;
  const Indices startList_;
  Vector startValues_;
  Indices list_;
  Vector slopes_;
};

}  // namespace eigenstat::core::penalized
