#pragma once

#include <memory>

#include "core/penalized/quadratic_solver.h"
#include "core/penalized/response.h"

namespace eigenstat::core::penalized {

class Sketch;

/// One set of rows, whose weights sum to 1. The columns are centred exactly where there is an intercept.
struct Sample {
  const Columns& x;
  const Response& response;
  ConstVectorView w;
  bool hasIntercept;
};

struct Effort {
  /// The error that may be left, relative to the objective.
  double tol;
  /// As in Goal.
  double slack;
  Index maxPasses;
};

/// Minimises the loss plus one penalty after another, each time from where it was. It starts at the null fit.
class Fitter {
 public:
  virtual ~Fitter() = default;

  /// False where that takes too many passes.
  virtual bool solve(const Penalty& penalty, Effort effort) = 0;
  /// The negative derivative of the loss by each coefficient.
  virtual Vector slopes() = 0;
  /// Whether a distant λ is reached sooner through some on the way.
  virtual bool needsSmallSteps() const { return false; }

  /// Of the columns. A constant one has 0.
  Vector variances;
  /// Its loss is 0 where the response is constant, and nothing may then be solved.
  RowSums null;

  Vector beta;
  double intercept = 0;
  double loss = 0;

 protected:
  /// The error that `tol` allows. An objective that runs to 0 is measured against the null loss.
  double toleranceFor(const Penalty& penalty, double tol) const {
    return tol * (loss + penalty.at(beta) + 1e-4 * null.loss);
  }
};

/// For a Gaussian response, from its weightedGrams alone. Without an intercept the columns were not centred, so
/// `variances` must be given.
std::unique_ptr<Fitter> gramFitter(Workspace gram, std::optional<Vector> variances, const Context& context);

/// For the other families, where the columns are few. Needs the sparse ones by row.
std::unique_ptr<Fitter> tallFitter(const Sample& sample, const Context& context);

/// For any family and any number of columns. Needs the sparse ones by column. `sketch` may be null.
std::unique_ptr<Fitter> wideFitter(const Sample& sample, const Sketch* sketch, const Context& context);

/// The coordinates that a penalty does not hold at 0.
inline Indices freeCoordinates(const Penalty& penalty) {
  Indices set;
  for (Index j = 0; j < sizeOf(penalty.l1); ++j) {
    if (penalty.l1[j] < std::numeric_limits<double>::infinity()) set.push_back(static_cast<std::int32_t>(j));
  }
  return set;
}

}  // namespace eigenstat::core::penalized
