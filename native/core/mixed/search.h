#pragma once

#include "core/mixed/random_effects.h"

namespace eigenstat::core::mixed {

/// For each term, a square that is relative to its Λ.
struct Slopes {
  /// Half of Λᵀ ∂f/∂Λ, which is Λᵀ G Λ for the gradient G by the covariance ΛΛᵀ.
  Lambdas gradient;
  /// As System::explained. It tells the search how large a change in each variance is.
  Lambdas explained;
};

/// A change in one term's covariance, of Λ · `relative` · Λᵀ.
struct Direction {
  Index term;
  Vector relative;
};

/// A deviance as a function of the random terms' covariances.
class Objective {
 public:
  virtual ~Objective() = default;

  /// Infinity where it cannot be computed. The search gives a Λ whose columns are orthogonal, and never quite 0.
  virtual double value(const Lambdas& lambdas, const Context& context) = 0;
  /// Where the value was last computed.
  virtual Slopes slopes(const Context& context) = 0;
  /// Writes the average information for these directions, after `slopes`. Without it, the search takes differences.
  virtual bool information(const std::vector<Direction>&, MatrixView, const Context&) { return false; }
  /// Whether, at the last slopes, some effects have a mean that is plainly not 0, for want of a fixed effect.
  virtual bool leavesMean() const { return false; }

  /// Roughly, the operations of a value and its slopes. The search is the more thorough the less that is.
  double work = 0;
  /// How far rounding may have moved a value, where that can matter beside 1e-7.
  double rounding = 0;
  /// False where the caller chooses the other starts.
  bool allowsRestarts = true;
  /// False for an approximation that fails at huge variances, so that no search should start there.
  bool allowsHugeVariances = true;
};

struct Optimum {
  /// On the boundary, its last columns are exactly 0.
  Lambdas lambdas;
  /// The objective was last computed here.
  double value;
  bool converged;
  Index iterations;
};

/// Newton's method in a trust region, from `start`, and from other points too where several minima are likely.
Optimum minimise(Objective& objective, const RandomEffects& effects, const Lambdas& start, const Context& context);

}  // namespace eigenstat::core::mixed
