#pragma once

#include <optional>

#include "core/mixed/fixed_columns.h"
#include "core/mixed/response_rows.h"
#include "core/mixed/system.h"

namespace eigenstat::core::mixed {

/// Laplace's approximation to the deviance of a generalised mixed model, with its gradient. With A = ZΛ, it is the
/// rows' deviance + |u|² + log det(AᵀWA + I), at the modes u that minimise the first two terms. As in lme4, W has the
/// expected weights, which under a link that is not canonical are not the curvatures.
class Laplace {
 public:
  /// @param columns They must outlive it.
  /// @param offset For the sorted rows. It must give valid means.
  Laplace(const RandomEffects& random, const GlmRows& rows, const FixedColumns& columns, Vector offset,
          const Context& context);

  /// Finds the modes, starting from the last that were found. Gives the deviance up to a constant, or infinity where
  /// there are no modes within the range of the family and the link. What follows describes the last point, if that
  /// had a finite deviance.
  double moveTo(const Lambdas& lambdas, ConstVectorView beta, const Context& context);

  /// Has the next search for the modes start from this linear predictor.
  void startFrom(ConstVectorView eta);

  /// For each term, half of Λᵀ times the deviance's derivative by Λ.
  Lambdas lambdaGradient() const;
  const Vector& betaGradient() const { return betaGradient_; }
  /// The factor of AᵀWA + I, with its selected inverse.
  const System& system() const { return expected_ ? *expected_ : observed_; }
  const Vector& modes() const { return modes_; }
  /// The deviance's last two terms.
  double penalty() const { return penalty_; }
  ConstVectorView linearPredictor() const { return ConstVectorView(found_).head(effects.rows); }
  double rounding(double deviance) const { return rows_.rounding(deviance); }

  const RandomEffects& effects;
  const FixedColumns& x;
  /// A large change in the linear predictor: 1, unless the link leaves it in the response's units.
  const double unit;
  /// Whether some linear predictors give no valid mean.
  const bool isBounded;
  /// Whether there may be several modes, so that the start decides which are found.
  const bool isMultimodal;

 private:
  bool findModes(const Context& context);
  double startModes(const Context& context);
  double penalisedDeviance(const Vector& modes, const Context& context);
  bool factorCurvatures(const Context& context);
  /// Aᵀ values
  Vector gathered(ConstVectorView values, const Context& context) const;
  /// Λ modes
  Vector scaled(Vector modes) const;

  ResponseRows rows_;
  const Vector offset_;
  /// With the curvatures as weights; with the expected weights, where those differ.
  System observed_;
  std::optional<System> expected_;
  /// The weights that `observed_` has.
  ConstVectorView curvatures_;
  /// Whether they, and the rows' derivatives, are those at `found_`.
  bool isCurrent_ = false;

  Lambdas lambdas_;
  /// The linear predictor without the random effects, at the modes being tried, and at the last that were found.
  Vector fixed_;
  Vector eta_;
  Vector found_;
  Vector scratch_;
  Vector modes_;
  /// The Newton step that was too small to need another pass. The results allow for it to first order.
  Vector lastStep_;
  double rowDeviance_ = 0;
  double penalty_ = 0;
  /// The inverse of the modes' information, times the log determinant's gradient by the modes.
  Vector adjoint_;
  Vector betaGradient_;
};

}  // namespace eigenstat::core::mixed
