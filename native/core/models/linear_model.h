#pragma once

#include "core/stats/elimination.h"
#include "core/stats/least_squares.h"

namespace eigenstat::core {

/// Lengths are roots of weighted sums of squares, which could themselves overflow.
struct LinearModelFacts {
  Index rank;
  Index dfResidual;
  double s;
  double residualLength;
  /// Of the fitted values less the offset: about 0, and about their mean.
  double fittedLength;
  double centredLength;
  /// Of the columns that were kept, each scaled to length 1; 0 where it is not known.
  double condition;
};

struct LinearRows {
  ConstVectorView y;
  std::optional<ConstVectorView> weights;
  std::optional<ConstVectorView> offset;
};

struct LinearMethod {
  /// A wide fit keeps the columns in order, whatever this is.
  LmMethod method;
  double tol;
  bool isWide;
  /// Whether the first column is constant.
  bool startsWithIntercept;
};

/// The weighted mean, if it can be subtracted exactly; else 0.
double commonLevel(ConstVectorView values, std::optional<ConstVectorView> weights, const Context& context);

/// Writes the R of √w [x y], with y less the offset, where `triangleOfDistinctColumns` finds it. Gives the number of
/// rows that have weight, or else 0.
Index reduceDistinctColumns(DesignArrays arrays, LinearRows rows, MatrixView triangle, const Context& context);

/// The fitted values, with the offset, and the residuals.
void linearResiduals(DesignArrays arrays, LinearRows rows, ConstVectorView coefficients, VectorView fitted,
                     VectorView residuals, const Context& context);

/// Least squares with an offset, which the fitted values include. `reduction` is left for the analysis of variance, in
/// which the intercept's gain then means nothing.
/// @param reducedAbout Where `reduction` already holds the rows: the level that was taken out of y, for the intercept.
LinearModelFacts fitLinearModel(DesignArrays arrays, LinearRows rows, LinearMethod method, ReducedRows reduction,
                                std::optional<double> reducedAbout, VectorView coefficients, Uncertainty uncertainty,
                                VectorView fitted, VectorView residuals, const Context& context);

}  // namespace eigenstat::core
