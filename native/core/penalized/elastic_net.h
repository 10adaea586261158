#pragma once

#include <tuple>

#include "core/penalized/held_out.h"

namespace eigenstat::core::penalized {

/// lib/models/penalized/elastic-net.ts describes these.
struct NetSettings {
  ConstVectorView y;
  std::optional<ConstVectorView> weights;
  std::optional<ConstVectorView> offset;
  NetFamily family;
  double alpha;
  std::optional<ConstVectorView> penaltyFactor;
  bool standardize;
  bool intercept;
  std::optional<ConstVectorView> lambda;
  Index nlambda;
  double lambdaMinRatio;
  std::optional<double> tol;
  Index maxit;
  std::optional<ConstIndexView> foldId;
  Index folds;
  bool grouped;
  Measure measure;
};

struct NetResult {
  template <class Self>
  static auto members(Self& self) {
    return std::tie(self.lambda, self.intercepts, self.devRatio, self.starts, self.indices, self.values,
                    self.nullDeviance, self.ending, self.failedLambda, self.failedFold, self.heldOut,
                    self.groupWeights);
  }

  Vector lambda;
  Vector intercepts;
  Vector devRatio;
  Indices starts;
  Indices indices;
  Vector values;
  double nullDeviance = 0;
  Index ending = 0;
  double failedLambda = 0;
  Index failedFold = -1;
  Vector heldOut;
  Vector groupWeights;
};

/// The elastic net's path, and with folds its cross-validation. A fit that fails is reported in the result.
NetResult elasticNetOfDesign(DesignArrays arrays, NetSettings settings, const Context& context);
NetResult elasticNetOfSparse(sparse::SparseView x, NetSettings settings, const Context& context);

}  // namespace eigenstat::core::penalized
