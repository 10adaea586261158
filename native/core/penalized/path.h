#pragma once

#include "core/penalized/fitter.h"

namespace eigenstat::core::penalized {

/// All but the first three are failures. lib/models/penalized/elastic-net.ts describes them.
enum class Ending { Complete, Saturated, Flat, NoConvergence, ConstantResponse, NoColumns, NothingToExplain };

struct PathSettings {
  double alpha;
  /// In the order of the Columns, and rescaled. Infinity leaves a column out.
  Vector penaltyFactors;
  bool standardize;
  /// Empty where the path chooses its own.
  Vector lambda;
  Index count;
  /// 0 for the default.
  double minRatio;
  Effort effort;
};

/// The coefficients are those of the Columns and the Response, and λ is the caller's.
struct Path {
  bool hasFailed() const { return ending >= Ending::NoConvergence; }

  Vector lambda;
  Vector intercepts;
  Vector devRatio;
  std::vector<Support> coefficients;
  double nullLoss = 0;
  Ending ending = Ending::Complete;
  double failedLambda = std::numeric_limits<double>::quiet_NaN();
};

/// With glmnet's sequence of λ and its rules for ending early. `rows` counts those that are not held out.
Path followPath(Fitter& fitter, const Columns& x, const Response& response, Index rows, const PathSettings& settings,
                const Context& context);

}  // namespace eigenstat::core::penalized
