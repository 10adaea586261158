#pragma once

#include "core/penalized/quadratic.h"

namespace eigenstat::core::penalized {

/// A step solves with the Hessian's diagonal raised by this share, which is well above its rounding. So there is a step
/// even where the columns are linearly dependent, and the next one makes up for the difference.
inline constexpr double kDamping = 1e-12;

/// The Cholesky factor of the damped Hessian plus the ridge, on the active coordinates. It follows them as they come
/// and go.
class ActiveFactor {
 public:
  explicit ActiveFactor(const Context& context) : context_(context.quiet()) {}

  bool isEmpty() const { return members.empty(); }
  void clear();
  /// Once the Hessian has changed, the factor serves only as a preconditioner.
  void markStale() { isStale_ = true; }
  bool isExactFor(const Penalty& penalty) const;

  /// Makes the members those of `active`, which is in ascending order. It is left empty where that fails.
  void follow(const Quadratic& quadratic, const Penalty& penalty, ConstIndexView active);
  void remove(Index position);
  /// In place, in the order of the members.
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
