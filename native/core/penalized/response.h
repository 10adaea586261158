#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core::penalized {

enum class NetFamily { Gaussian, Binomial, Poisson };

/// Weighted sums over some rows.
struct RowSums {
  RowSums& operator+=(const RowSums& other);

  /// Half the deviance.
  double loss = 0;
  double residual = 0;
  double curvature = 0;
  /// How far rounding may have moved the loss.
  double noise = 0;
};

/// The fit of the intercept alone, or of nothing.
struct NullFit {
  double intercept = 0;
  /// Its loss is 0 where the response is constant.
  RowSums sums;
};

/// A copy of the response and the offset. A Gaussian one is held as (y − offset − centre) · unit.
class Response {
 public:
  Response(NetFamily kind, ConstVectorView given, std::optional<ConstVectorView> givenOffset, bool isCentred);

  /// Sets `eta` to the offset plus `intercept`, for the rows from `first` on.
  void startPredictor(double intercept, Index first, VectorView eta) const;

  /// For the rows from `first` on: r = w (y − μ), and v is the loss's second derivative by eta. `w` has every row.
  RowSums linearise(ConstVectorView w, Index first, ConstVectorView eta, VectorView r, VectorView v) const;

  NullFit fitNull(ConstVectorView w, bool hasIntercept, const Context& context) const;

  const NetFamily family;
  Vector y;
  /// Empty where there is none, and for the Gaussian family.
  Vector offset;
  /// For the Poisson family log y, and for the binomial the saturated log-likelihood. Each is 0 where y is.
  Vector logs;
  double centre = 0;
  double unit = 1;
};

/// The weights `given`, or equal weights, scaled to sum to 1. Rows whose `foldId` is `fold` get 0. `total` receives the
/// sum before scaling. If that sum is 0, every weight is 0.
Vector normalisedWeights(std::optional<ConstVectorView> given, Index rows, ConstIndexView foldId, Index fold,
                         double& total);

}  // namespace eigenstat::core::penalized
