#pragma once

#include "core/penalized/elastic_net.h"
#include "core/penalized/sketch.h"

namespace eigenstat::core::penalized {

/// The checked input, the choice of a fitter for its shape, and what the fits of the folds share.
class Problem {
 public:
  Problem(Columns columns, const NetSettings& settings, const Context& context);

  /// Fits the path to the rows outside `fold`, or to all rows if `fold` is −1.
  Path fit(Index fold, const Context& context) const;
  bool hasFoldGrams() const { return sizeOf(grams) == folds; }
  /// The share of the work that the constructor does.
  double setupShare() const { return grams.empty() ? 0 : 0.8; }

  Columns x;
  const NetSettings given;
  const Response response;
  const Index folds;
  Indices foldId;
  /// The rows of each fold.
  std::vector<Indices> foldRows;
  /// The rows' weights, which sum to 1.
  Vector weights;
  double totalWeight = 0;
  /// For a Gaussian response and few columns: one for each fold, or one of all rows where those would be too many.
  std::vector<Workspace> grams;

 private:
  void readFolds();
  Workspace gramWithout(Index fold, const Context& context) const;
  Vector weightsWithout(Index fold) const;

  const PathSettings path_;
  const bool isTall_;
  std::optional<Sketch> sketch_;
};

}  // namespace eigenstat::core::penalized
