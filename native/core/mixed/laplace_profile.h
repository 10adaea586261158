#pragma once

#include <deque>

#include "core/mixed/laplace.h"
#include "core/mixed/search.h"

namespace eigenstat::core::mixed {

/// The Laplace deviance at the best β for each Λ. The penalised least-squares problem gives nearly all of its curvature
/// in β, and limited-memory BFGS learns the log determinant's share.
class LaplaceProfile final : public Objective {
 public:
  /// β starts at 0.
  /// @param isSeparated Whether some of it would run to infinity. A faint penalty then keeps it finite.
  LaplaceProfile(Laplace& laplace, bool isSeparated);

  double value(const Lambdas& lambdas, const Context& context) override;
  Slopes slopes(const Context& context) override;

  /// At the last value, which is also where it leaves `laplace`.
  const Vector& beta() const { return beta_; }
  bool hasConverged() const { return hasConverged_; }
  /// At the present point: the lower Cholesky factor of the penalised least-squares problem's information about β.
  ConstMatrixView refreshFactor(const Context& context);

 private:
  /// A step in β, and the change that it made in the gradient.
  struct Secant {
    Vector step;
    Vector change;
    double product;
  };

  /// Laplace::moveTo with the penalty. Sets `gradient_`.
  double moveTo(const Lambdas& lambdas, const Vector& beta, const Context& context);
  Vector newtonStep(Vector gradient) const;
  bool stepDown(const Lambdas& lambdas, Vector step, double& deviance, const Context& context);

  Laplace& laplace_;
  /// The largest change in a linear predictor, in its units, for a change of 1 in each element of β.
  Vector reaches_;
  /// The penalty for the square of each element.
  Vector ridges_;
  Vector beta_;
  Vector gradient_;
  /// Those of the lowest value so far, from which each new one starts.
  Vector bestBeta_;
  Vector bestPredictor_;
  double bestValue_;
  bool hasConverged_ = true;
  Workspace factor_;
  std::deque<Secant> secants_;
};

}  // namespace eigenstat::core::mixed
