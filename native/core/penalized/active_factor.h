#pragma once

#include "core/penalized/quadratic.h"

namespace eigenstat::core::penalized {

/// The relative amount that is added to the Hessian's diagonal, well above its rounding error. It makes a step possible
/// even where the columns are linearly dependent, and the next step corrects the error that it causes.
inline constexpr double kDamping = 1e-12;

/// The Cholesky factor of the damped Hessian plus the ridge penalty, on the active coordinates. It is updated as
/// coordinates join and leave the active set.
class ActiveFactor {
 public:
  explicit ActiveFactor(const Context& context) : context_(context.quiet()) {}

  bool isEmpty() const { return members.empty(); }
  void clear();
  /// Once the Hessian has changed, the factor serves only as a preconditioner.
  void markStale() { isStale_ = true; }
  bool isExactFor(const Penalty& penalty) const;

  /// Updates the factor to hold the coordinates of `active`, which is in ascending order. On failure it is left empty.
  void follow(const Quadratic& quadratic, const Penalty& penalty, ConstIndexView active);
  void remove(Index position);
  /// Solves in place. The vector is in the order of `members`.
  void solve(VectorView x) const;

  Indices members;

 private:
  bool append(const Quadratic& quadratic, const Penalty& penalty, ConstIndexView added, double damping);

  const Context context_;
  Workspace lower_;
  Vector ridges_;
  bool isStale_ = false;
};

}  // namespace eigenstat::core::penalized
