#pragma once

#include <optional>

#include "core/models/family.h"
#include "core/runtime/context.h"

namespace eigenstat::core {

/// The per-row data of a generalised linear model, except the design.
struct GlmRows {
  void validate() const;
  double weight(Index i) const { return weights ? (*weights)[i] : 1; }
  double trialsAt(Index i) const { return trials ? (*trials)[i] : weight(i); }
  double offsetAt(Index i) const { return offset ? (*offset)[i] : 0; }

  FamilyName family;
  LinkName link;
  /// For the binomial family, a proportion.
  ConstVectorView y;
  std::optional<ConstVectorView> weights;
  /// Binomial trials, where they are not the weights.
  std::optional<ConstVectorView> trials;
  std::optional<ConstVectorView> offset;
  /// The negative binomial's shape: its variance is μ + μ² / θ.
  double theta = 0;
};

/// A block of rows, with the means, variances and deviances at their linear predictors. The logistic and log-linear
/// models are vectorised. Past `count`, the arrays repeat the last row to fill a whole packet.
class GlmTile {
 public:
  static constexpr Index kRows = 256;

  GlmTile(const GlmRows& rows, Index first, Index size);

  /// Writes the linear predictors from which R starts.
  void start(double* linearPredictors) const;
  /// Sets `eta`, `mu`, `slope` and `variance`. False where the family or the link does not allow some row.
  bool moveTo(const double* linearPredictors);
  /// Sets `deviances`, for a weight of 1, from `mu`. Gives their weighted sum.
  double measure();
  /// The weights and the responses of the least-squares problem that gives the next step.
  void linearise(double* workingWeights, double* workingResponses) const;

  const Index count;
  double y[kRows];
  double weights[kRows];
  double eta[kRows];
  double mu[kRows];
  double slope[kRows];
  double variance[kRows];
  double deviances[kRows];

 private:
  void pad(const double* from, double* to) const;

  const GlmRows& rows_;
  const Index first_;
  const Index padded_;
};

}  // namespace eigenstat::core
