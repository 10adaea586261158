// After Moré and Sorensen, "Computing a trust region step" (1983).
#include "core/mixed/quadratic.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/spectral/symmetric_eigen.h"

namespace eigenstat::core::mixed {

Quadratic::Quadratic(ConstVectorView gradient, MatrixView hessian, const Context& context)
    : curvatures_(gradient.size), vectors_(gradient.size, gradient.size) {
  symmetricEigenInPlace(hessian, Order::Ascending, curvatures_, vectors_, context.quiet());
  for (Index j = 0; j < gradient.size; ++j) slopes_.push_back(dot(vectors_.col(j), gradient));
}

Quadratic::Step Quadratic::minimumWithin(double radius) const {
  constexpr int kMaxTurns = 100;
  const Index size = vectors_.cols;
  const double lowest = std::min(curvatures_[0], 0.0);
  // Newton's method on the inverse of the step's length, which is concave in the shift, rises to the root.
  double shift = curvatures_[0] > 0 ? 0 : 1e-12 * (maxAbs(slopes_) / radius - lowest) + 1e-300;
  Vector along(size);
  double length = 0;
  for (int turn = 0; turn < kMaxTurns; ++turn) {
    for (Index j = 0; j < size; ++j) along[j] = -slopes_[j] / (curvatures_[j] - lowest + shift);
    length = norm(along);
    if (length <= 1.001 * radius) break;
    double rate = 0;
    for (Index j = 0; j < size; ++j)
      rate += (along[j] / length) * (along[j] / length) / (curvatures_[j] - lowest + shift);
    shift += (length / radius - 1) / rate;
  }
  if (lowest < 0 && length < radius) {
    along[0] = std::copysign(std::sqrt(radius * radius - length * length + along[0] * along[0]), along[0]);
    length = radius;
  }
  Step step{Vector(size), length, 0};
  for (Index j = 0; j < size; ++j) {
    addScaled(along[j], vectors_.col(j), step.x);
    step.decrease -= along[j] * (slopes_[j] + along[j] * curvatures_[j] / 2);
  }
  return step;
}

}  // namespace eigenstat::core::mixed
