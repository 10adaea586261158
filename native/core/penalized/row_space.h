#pragma once

#include "core/penalized/fitter.h"

namespace eigenstat::core::penalized {

/// A ridge's coefficients lie in the span of the rows. So with far more columns than rows, it can be fitted to a square
/// root of the rows' Gram matrix, as in Hastie and Tibshirani, "Efficient quadratic regularization for expression
/// arrays" (2004). Rounding can spoil that where the columns' sizes differ widely, so the caller must check the
/// objective.
class RowSpace {
 public:
  /// Whether the columns are dense and many, and every free one has a ridge penalty and no other.
  static bool suits(const Columns& x, const Penalty& penalty);

  /// Later penalties must be this one's with another λ.
  RowSpace(const Sample& sample, const Penalty& penalty, const Context& context);

  /// Gives the objective that the solution should have, or nothing where none was found.
  std::optional<double> solve(double lambda, Effort effort, VectorView beta, double& intercept);

 private:
  const Columns& x_;
  const Context context_;
  const Penalty first_;
  const Indices free_;
  const Workspace root_;
  std::optional<Columns> rootColumns_;
  std::unique_ptr<Fitter> fitter_;
};

}  // namespace eigenstat::core::penalized
