#pragma once

#include "core/mixed/random_effects.h"
#include "core/models/glm_rows.h"

namespace eigenstat::core::mixed {

/// A binomial or Poisson response in the sorted order, with the derivatives of each row's log-likelihood by its linear
/// predictor. A glm holds its means a rounding error inside their range, as R does. Here the tails are exact, because a
/// search needs a deviance that agrees with its gradient.
class ResponseRows {
 public:
  ResponseRows(const GlmRows& rows, const RandomEffects& effects);

  /// Sets the derivatives. Gives the deviance up to a constant, which is not finite where a mean is out of range.
  /// @param eta Has `padded` elements.
  double moveTo(ConstVectorView eta, const Context& context);
  /// How far rounding may have moved a deviance of this size.
  double rounding(double deviance) const;

  /// Whether the curvatures are the working weights.
  bool isCanonical() const { return link_ == (isBinomial_ ? LinkName::Logit : LinkName::Log); }
  /// Minus the second derivatives.
  ConstVectorView curvatures() const { return ConstVectorView(isCanonical() ? weights_ : curvatures_).head(rows_); }
  /// Their expected values, which are the working weights of a glm.
  ConstVectorView weights() const { return ConstVectorView(weights_).head(rows_); }
  ConstVectorView weightSlopes() const { return ConstVectorView(weightSlopes_).head(rows_); }
  /// The first derivatives.
  ConstVectorView scores() const { return ConstVectorView(scores_).head(rows_); }

  /// The number of rows, up to a whole packet.
  const Index padded;

 private:
  double moveLogistic(const double* eta, Index first, Index end);
  double moveLogLinear(const double* eta, Index first, Index end);
  double moveOther(const double* eta, Index first, Index end);

  const Index rows_;
  const bool isBinomial_;
  const LinkName link_;
  Vector y_;
  Vector priorWeights_;
  /// Of counts, whose deviance would otherwise be a difference of large terms. It is 0 for a count of 0.
  Vector logY_;
  double totalResponse_ = 0;
  Vector scores_;
  Vector curvatures_;
  Vector weights_;
  Vector weightSlopes_;
};

}  // namespace eigenstat::core::mixed
