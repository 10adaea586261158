#include "core/dense/vectors.h"
#include "core/penalized/fitter.h"
#include "core/penalized/gram.h"
#include "core/penalized/moments.h"

namespace eigenstat::core::penalized {
namespace {

class GramFitter final : public Fitter {
 public:
  GramFitter(Workspace gram, std::optional<Vector> given, const Context& context)
      : gram_(std::move(gram)), cols_(gram_.cols - 2), means_(gram_.cols), quadratic_(context), solver_(context) {
    const double total = gram_(cols_, cols_);
    for (Index j = 0; total > 0 && j < gram_.cols; ++j) divideBy(total, gram_.col(j));
    const auto variance = [&](Index j) { return Moments{gram_(j, cols_), gram_(j, j)}.variance(); };
    null.loss = (given ? gram_(cols_ + 1, cols_ + 1) : variance(cols_ + 1)) / 2;
    null.curvature = 1;
    if (given) {
      variances = std::move(*given);
    } else {
      for (Index j = 0; j < cols_; ++j) variances.push_back(variance(j));
      means_ = centreGram(gram_, cols_);
    }
    // Rounding can leave dependent columns a curvature just below 0, along which the objective would fall without end.
    for (Index j = 0; j < cols_; ++j) gram_(j, j) *= 1 + 128 * kEpsilon;
    quadratic_.hessian = gram_.block(0, 0, cols_, cols_);
    beta.assign(cols_, 0);
    measure();
  }

  bool solve(const Penalty& penalty, Effort effort) override {
    // A step costs no pass over the rows, so there is little to gain from stopping early.
    const Goal goal{toleranceFor(penalty, std::max(effort.tol / 1e3, 1e-16))};
    if (!solver_.minimise(quadratic_, penalty, freeCoordinates(penalty), beta, goal, effort.maxPasses)) return false;
    measure();
    return true;
  }

  Vector slopes() override { return quadratic_.allSlopes; }

 private:
  /// Recomputed from the coefficients, so that rounding errors do not accumulate along the path.
  void measure() {
    const ConstVectorView withResponse = gram_.col(cols_ + 1).head(cols_);
    quadratic_.allSlopes.assign(withResponse.begin(), withResponse.end());
    quadratic_.addProduct(-1, beta, quadratic_.allSlopes);
    loss = std::max(null.loss - (dot(beta, withResponse) + dot(beta, quadratic_.allSlopes)) / 2, 0.0);
    intercept = means_[cols_ + 1] - dot(beta, VectorView(means_).head(cols_));
  }

  const Workspace gram_;
  const Index cols_;
  Vector means_;
  GramQuadratic quadratic_;
  QuadraticSolver solver_;
};

}  // namespace

std::unique_ptr<Fitter> gramFitter(Workspace gram, std::optional<Vector> variances, const Context& context) {
  return std::make_unique<GramFitter>(std::move(gram), std::move(variances), context);
}

}  // namespace eigenstat::core::penalized
