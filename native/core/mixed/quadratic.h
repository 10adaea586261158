#pragma once

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core::mixed {

/// The model gᵀx + xᵀHx / 2 of a function, where H need not be positive definite.
class Quadratic {
 public:
  struct Step {
    Vector x;
    double length;
    double decrease;
  };

  /// Overwrites the Hessian. Both must be finite.
  Quadratic(ConstVectorView gradient, MatrixView hessian, const Context& context);

  /// Its minimum within a ball. From a saddle point, that lies on the surface.
  Step minimumWithin(double radius) const;

 private:
  // Along the Hessian's eigenvectors.
  Vector curvatures_;
  Vector slopes_;
  Workspace vectors_;
};

}  // namespace eigenstat::core::mixed
