#pragma once

#include "core/penalized/fitter.h"

namespace eigenstat::core::penalized {

/// The loss and its derivatives at one point. The last coordinate is the intercept.
struct Evaluation {
  Vector point;
  RowSums sums;
  Vector slopes;
  /// The Hessian's diagonal.
  Vector curvatures;
};

/// Reads the rows from memory once. `v` gets each row's curvature. Needs the sparse columns by row.
Evaluation evaluateRows(const Sample& sample, Vector point, VectorView v, const Context& context);

}  // namespace eigenstat::core::penalized
