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
  /// The factor by which a large, slow search may loosen `tol`. See Goal.
  double slack;
  Index maxPasses;
};

/// Minimises the loss plus each of a sequence of penalties. Each fit starts from the previous solution, and the first
/// starts from the null fit.
class Fitter {
 public:
  virtual ~Fitter() = default;

  /// Returns false if the fit does not converge within `effort.maxPasses`.
  virtual bool solve(const Penalty& penalty, Effort effort) = 0;
  /// The negative derivative of the loss by each coefficient.
  virtual Vector slopes() = 0;
  /// Whether a distant λ is reached faster by solving at intermediate values first.
  virtual bool needsSmallSteps() const { return false; }

  /// The variance of each column, which is 0 for a constant column.
  Vector variances;
  /// The sums at the null fit. Its loss is 0 if the response is constant, and `solve` must not be called then.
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
