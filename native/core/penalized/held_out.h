#pragma once

#include "core/penalized/path.h"

namespace eigenstat::core::penalized {

/// The error measure for held-out rows. `Auc` is defined for a whole fold, so a row's value is its linear predictor.
enum class Measure { Deviance, SquaredError, AbsoluteError, Misclassification, Auc };

/// A path's coefficients at other values of λ: linear between its own, and constant beyond its ends.
struct Interpolated {
  Interpolated(const Path& path, ConstVectorView lambda, Index cols);

  /// The ascending columns that the path uses.
  Indices used;
  /// Each column's place among them, or −1.
  Indices places;
  /// A row for each λ, and a column for each of `used`.
  Workspace coefficients;
  Vector intercepts;
};

/// Calls take(row, values) for each of `rows`, with its measure at each λ.
/// Needs the sparse columns by row.
void measureRows(const Interpolated& fit, const Columns& x, const Response& response, ConstIndexView rows,
                 Measure measure, const std::function<void(Index, ConstVectorView)>& take, const Context& context);

/// The area under the ROC curve of `rows` at each λ, in which a tie counts half. False where they lack a class.
bool measureAreas(const Interpolated& fit, const Columns& x, const Response& response, ConstVectorView weights,
                  ConstIndexView rows, VectorView areas, const Context& context);

/// The mean squared error at each λ, from the rows' weightedGrams.
void measureGram(const Interpolated& fit, const Response& response, ConstMatrixView gram, VectorView errors,
                 const Context& context);

}  // namespace eigenstat::core::penalized
