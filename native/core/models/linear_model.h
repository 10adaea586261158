#pragma once

#include "core/stats/elimination.h"
#include "core/stats/least_squares.h"

namespace eigenstat::core {

/// The "lengths" are weighted Euclidean norms. They are kept instead of sums of squares, which could overflow.
struct LinearModelFacts {
  Index rank;
  Index dfResidual;
  double s;
  double residualLength;
  /// The norms of the fitted values minus the offset: uncentred, and centred on their mean.
  double fittedLength;
  double centredLength;
  /// The condition number of the kept columns, each scaled to norm 1; 0 if it is not known.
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

/// Writes the R factor of √w [x y], with the offset subtracted from y, by `triangleIfWellConditioned`. Returns the
/// number of rows with positive weight, or 0 if the columns are too ill-conditioned for that method.
Index reduceDistinctColumns(DesignArrays arrays, LinearRows rows, MatrixView triangle, const Context& context);

/// The fitted values, with the offset, and the residuals.
void linearResiduals(DesignArrays arrays, LinearRows rows, ConstVectorView coefficients, VectorView fitted,
                     VectorView residuals, const Context& context);

/// Least squares with an offset, which the fitted values include. `reduction` is kept for the analysis of variance, but
/// y may have been centred, so the intercept's sum of squares in it is meaningless. Give `reducedAbout` if `reduction`
/// is already filled: it is the constant that was subtracted from y, and is added to the intercept.
LinearModelFacts fitLinearModel(DesignArrays arrays, LinearRows rows, LinearMethod method, ReducedRows reduction,
                                std::optional<double> reducedAbout, VectorView coefficients, Uncertainty uncertainty,
                                VectorView fitted, VectorView residuals, const Context& context);

}  // namespace eigenstat::core
