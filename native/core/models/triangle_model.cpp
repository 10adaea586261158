#include "core/models/triangle_model.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/design/product.h"

namespace eigenstat::core {

LinearModelFacts fitTriangle(ConstMatrixView triangle, double observations, LmMethod method, double tol,
                             VectorView coefficients, VectorView se, std::optional<MatrixView> root,
                             const Context& context) {
  expect(triangle.rows > 0 && triangle.rows <= triangle.cols, "a triangle with a row");
  expect(observations >= 1 && observations <= 0x1p53, "a count of rows");
  const Index cols = triangle.cols - 1;
  for (const VectorView perColumn : {coefficients, se}) expectSize(perColumn, cols);
  const Workspace r(triangle.rows, triangle.cols);
  loadFinite(triangle, "the triangle", r, context.quiet());

  const Solution solution = solveFromTriangle(r, cols == 0 ? LmMethod::OrderedQr : method, tol, context);
  // Every method leaves Qᵀy in the last column, so the residual norm is that of its elements past the rank. Unlike y −
  // x b, this has no cancellation.
  const double length = norm(r.col(cols).from(solution.rank()));
  const Vector estimates = solution.usersCoefficients();
  Vector fitted(r.rows);
  multiplyDesign(Design(triangle.leftCols(cols)), estimates, fitted, context.quiet());
  const double fittedLength = norm(fitted);
  if (!std::isfinite(length) || !std::isfinite(fittedLength)) reportOverflow();

  const Index df = std::max<Index>(static_cast<Index>(observations) - solution.rank(), 0);
  const double s = df > 0 ? length / std::sqrt(static_cast<double>(df)) : kNaN;
  std::copy(estimates.begin(), estimates.end(), coefficients.begin());
  solution.report(s, coefficients, se, root);
  return {solution.rank(), df, s, length, fittedLength, norm(ConstVectorView(fitted).from(1)), solution.condition()};
}

}  // namespace eigenstat::core
