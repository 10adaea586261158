#pragma once

#include <optional>

#include "core/runtime/workspace.h"

namespace eigenstat::core {

/// A least-squares solution with every column of √w x scaled to norm 1, so that the rank does not depend on units.
struct Solution {
  Index rank() const { return root.cols; }
  /// About the condition number of the scaled columns that were kept.
  double condition() const;
  /// root · rootᵀ · gradient: the step that a gradient xᵀ w (y − x b) calls for.
  Vector stepFor(ConstVectorView gradient) const;
  Vector usersCoefficients() const;
  /// Writes the standard errors for a residual standard error `s`, and NaN there and in `estimates` for the dropped
  /// columns. `usersRoot`, cols × min(rows, cols), gets `root` in the user's units in its first columns.
  void report(double s, VectorView estimates, VectorView se, std::optional<MatrixView> usersRoot) const;

  /// The columns' lengths in the user's units; 1 for a column of zeros.
  Vector lengths;
  /// The length of √w y.
  double responseLength = 0;
  /// The user's coefficients times `lengths`; 0 for a dropped column.
  Vector coefficients;
  /// cols × rank, with root · rootᵀ the (pseudo-)inverse of the scaled cross-product.
  Workspace root;
  /// The columns that pivoting left out.
  Indices dropped;
};

}  // namespace eigenstat::core
