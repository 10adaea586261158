#include "core/models/linear_model.h"

#include "core/dense/copy.h"
#include "core/dense/qr.h"
#include "core/dense/vectors.h"
#include "core/models/row_sums.h"
#include "core/stats/design.h"

namespace eigenstat::core {
namespace {

/// y less the offset, in `storage` where there is one.
ConstVectorView withoutOffset(ConstVectorView y, std::optional<ConstVectorView> offset, Workspace& storage,
                              const Context& context) {
  if (!offset) return y;
  expectSize(*offset, y.size);
  storage = copyOf(asColumn(y), context);
  addScaled(-1, *offset, storage.col(0));
  return storage.col(0);
}

double weightedMean(ConstVectorView values, std::optional<ConstVectorView> weights, const Context& context) {
  // About one of the values, so that a large mean costs no digits.
  Index first = 0;
  while (weights && first + 1 < values.size && (*weights)[first] == 0) ++first;
  const auto [weight, sum] = sumOverRows<2>(values.size, context, [&](Index i, auto& sums) {
    sums[0] += weights ? (*weights)[i] : 1;
    sums[1] += (weights ? (*weights)[i] : 1) * (values[i] - values[first]);
  });
  return values[first] + sum / weight;
}

}  // namespace

LinearModelFacts fitLinearModel(ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights,
                                std::optional<ConstVectorView> offset, LmMethod method, double tol,
                                VectorView coefficients, VectorView se, MatrixView root, VectorView fitted,
                                VectorView residuals, const Context& context) {
  Workspace storage;
  const FitFacts fit = fitLeastSquares(x, withoutOffset(y, offset, storage, context), weights, method, tol,
                                       coefficients, se, root, fitted, residuals, context);
  const LinearModelFacts facts{fit.rank,
                               fit.dfResidual,
                               fit.s,
                               fit.residualLength,
                               weightedLength(fitted, 0, weights, context),
                               weightedLength(fitted, weightedMean(fitted, weights, context), weights, context)};
  if (offset) addScaled(1, *offset, fitted);
  return facts;
}

void sequentialGains(ConstMatrixView x, ConstVectorView y, std::optional<ConstVectorView> weights,
                     std::optional<ConstVectorView> offset, double tol, VectorView gains, const Context& context) {
  expectSize(gains, x.cols);
  Workspace storage;
  const Design design{x, withoutOffset(y, offset, storage, context), weights};
  design.validate();
  const Workspace triangle = design.triangle(context);
  const MatrixView r = triangle.leftCols(x.cols);
  Vector taus(std::min(r.rows, r.cols));
  Indices order(r.cols);
  const Index rank = factorOrderedQr(r, taus, order, tol, context.quiet());
  Reflectors{r, taus}.applyTransposed(triangle.corner(0, x.cols), context.quiet());
  fill(asColumn(gains), kNaN);
  for (Index k = 0; k < rank; ++k) gains[order[k]] = triangle(k, x.cols) * triangle(k, x.cols);
}

}  // namespace eigenstat::core
