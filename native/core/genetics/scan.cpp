#include "core/genetics/scan.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/qr.h"
#include "core/dense/vectors.h"
#include "core/distributions/beta.h"
#include "core/genetics/calls.h"

namespace eigenstat::core::genetics {

Index NullModel::validate(PackedBlock block) const {
  const Index variants = block.validate();
  expect(x.rows > 0, "at least one row");
  expectColumnMajor(x, samples ? samples->size : block.samples, x.cols);
  expectShape(basis, x.rows, basis.cols);
  if (samples) expectIndices(*samples, block.samples);
  return variants;
}

Index projectOutCovariates(ConstMatrixView x, ConstVectorView y, MatrixView basis, IndexView order,
                           const Context& context) {
  expect(x.rows > 0, "at least one row");
  expectSize(y, x.rows);
  expectSize(order, x.cols);
  expectColumnMajor(basis, x.rows, x.cols + 1);
  const Workspace factors(x.rows, x.cols);
  loadFinite(x, "$a", factors, context);
  forEachColumn(factors, context,
                [&](Index j) { multiplyBy(normalisingFactor(maxAbs(factors.col(j))), factors.col(j)); });
  Vector taus(std::min(x.rows, x.cols));
  const Index rank = x.cols == 0 ? 0 : factorOrderedQr(factors, taus, order, kRankTolerance, context.part(0, 0.5));

  const MatrixView residuals = basis.middleCols(rank, 1);
  loadFinite(asColumn(y), "the response", residuals, context);
  if (rank == 0) return 0;
  const Reflectors q{factors.leftCols(rank), ConstVectorView(taus).head(rank)};
  q.form(basis.leftCols(rank), context.part(0.5, 1));
  q.applyTransposed(residuals, context.quiet());
  fill(residuals.topRows(rank), 0);
  q.apply(residuals, context.quiet());
  requireNoOverflow(residuals, context);
  return rank;
}

Test Test::none() { return {kNaN, kNaN, kNaN}; }

void ScanResults::validate(Index variants) const {
  expectSize(n, variants);
  for (const VectorView result : {beta, se, statistic, pValue, negLog10P}) expectSize(result, variants);
}

void ScanResults::record(Index j, Index samples, const Test& test) const {
  const double t = test.beta / test.se;
  const double logP = distributions::logTwoTails(t, test.df);
  n[j] = static_cast<std::int32_t>(samples);
  beta[j] = test.beta;
  se[j] = test.se;
  statistic[j] = t;
  pValue[j] = std::exp(logP);
  negLog10P[j] = (0 - logP) / M_LN10;
}

int shiftOf(const CallCounts& counts, bool hasIntercept) {
  return hasIntercept && counts.called() > 0 ? static_cast<int>(std::round(2 * counts.frequency())) : 0;
}

CodeValues shiftedCounts(const CallCounts& counts, bool hasIntercept) {
  const double shift = shiftOf(counts, hasIntercept);
  return {2 - shift, 0, 1 - shift, 0 - shift};
}

CalledRows::CalledRows(Variant variant, ConstMatrixView covariates) {
  for (Index i = 0; i < variant.samples; ++i) {
    if (variant[i] != kMissing) rows.push_back(static_cast<std::int32_t>(i));
  }
  x = Workspace(static_cast<Index>(rows.size()), covariates.cols + 1);
  gatherRows(covariates, rows, x.leftCols(covariates.cols), {});
  for (Index k = 0; k < x.rows; ++k) x(k, covariates.cols) = kCounts[variant[rows[k]]];
}

Vector CalledRows::pick(ConstVectorView values) const {
  Vector picked(rows.size());
  gatherRows(asColumn(values), rows, asColumn<double>(picked), {});
  return picked;
}

}  // namespace eigenstat::core::genetics
