#pragma once

#include <optional>

#include "core/genetics/packed.h"
#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

// What the linear and the logistic scan of variants share.
namespace eigenstat::core::genetics {

/// lm's tolerance: a column is linearly dependent if its residual is below this fraction of its norm.
inline constexpr double kRankTolerance = 1e-7;

/// The model without a variant.
struct NullModel {
  /// Gives the number of variants.
  Index validate(PackedBlock block) const;
  /// The block with a call for each row, which may be kept in `storage`.
  PackedBlock callsOfRows(PackedBlock block, std::vector<std::uint8_t>& storage) const {
    return samples ? block.select(*samples, storage) : block;
  }

  /// The block's sample for each row, where that is not 0, 1, 2 and so on.
  std::optional<ConstIndexView> samples;
  ConstMatrixView x;
  /// Orthonormal columns that span x. In a linear model the residuals follow them, and it is row-major.
  ConstMatrixView basis;
  bool hasIntercept;
};

/// Fills the first columns of `basis`, rows × (cols + 1), with an orthonormal basis of the columns of x that lm would
/// keep, and the next column with the residuals of y. Returns the rank; `order` lists the kept columns first.
Index projectOutCovariates(ConstMatrixView x, ConstVectorView y, MatrixView basis, IndexView order,
                           const Context& context);

/// A variant's coefficient. Its statistic has a t distribution, or with infinite `df` a normal one.
struct Test {
  static Test none();

  double beta;
  double se;
  double df;
};

/// One element for each variant.
struct ScanResults {
  void validate(Index variants) const;
  void record(Index j, Index samples, const Test& test) const;

  IndexView n;
  VectorView beta;
  VectorView se;
  VectorView statistic;
  VectorView pValue;
  VectorView negLog10P;
};

/// With an intercept, the whole count nearest the mean, and otherwise 0. Taking it from each count changes no test, and
/// keeps the sums of a rare variant from cancelling.
int shiftOf(const CallCounts& counts, bool hasIntercept);

/// The count of allele 1 less that shift, and 0 where it is missing.
CodeValues shiftedCounts(const CallCounts& counts, bool hasIntercept);

/// The rows that have a call, for a fit from scratch.
struct CalledRows {
  CalledRows(Variant variant, ConstMatrixView covariates);
  Vector pick(ConstVectorView values) const;

  Indices rows;
  /// The covariates, and then the count of allele 1.
  Workspace x;
};

}  // namespace eigenstat::core::genetics
