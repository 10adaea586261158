#pragma once

#include "core/penalized/face.h"

namespace eigenstat::core::penalized {

/// The most columns that a stored Hessian or its factor may have.
inline constexpr Index kMaxGramColumns = 5000;

/// When a search may stop.
struct Goal {
  /// The error that may be left in the objective.
  double tolerance;
  /// The error may also be as large as this share of the decrease in the objective so far.
  double shareOfGain = 0;
  /// A large, slow search without a Cholesky factor gradually loosens `tolerance` by up to this factor.
  double slack = 1;
};

/// Minimises a quadratic plus a penalty. Sweeps of coordinate descent choose the active coordinates, and between them
/// the minimum over those is found directly, so that correlated columns cost no more sweeps than others do.
class QuadraticSolver {
 public:
  explicit QuadraticSolver(const Context& context) : context_(context.quiet()), factor_(context) {}

  /// Moves `beta`, and the quadratic's point with it, over the ascending coordinates of `set`. False where that takes
  /// more than `passesLeft`, which it counts down.
  bool minimise(Quadratic& quadratic, const Penalty& penalty, ConstIndexView set, VectorView beta, Goal goal,
                Index& passesLeft);

  /// By what factor the last search would have raised its tolerance, given enough slack.
  double relaxation() const { return tolerance_.growth; }

  void noteNewHessian() { factor_.markStale(); }
  bool isExactFor(const Penalty& penalty) const { return factor_.isExactFor(penalty); }

 private:
  struct Progress {
    double gain = 0;
    /// A face's minimum was reached, or a sweep changed no sign.
    bool isSettled = true;
  };

  Progress sweep(Quadratic& quadratic, const Penalty& penalty, ConstIndexView set, VectorView beta) const;
  Progress refine(Quadratic& quadratic, const Penalty& penalty, const Indices& active, VectorView beta,
                  Index& passesLeft);

  const Context context_;
  ActiveFactor factor_;
  Tolerance tolerance_;
  /// The work that a fresh factor would have saved. One is made when this exceeds its cost.
  double wasted_ = 0;
  /// Iterations without a factor: in the current call, and the most in any call.
  Index plainIterations_ = 0;
  Index maxPlainIterations_ = 0;
};

}  // namespace eigenstat::core::penalized
