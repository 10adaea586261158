#include "core/stats/triangle_methods.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product.h"
#include "core/dense/qr.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/spectral/svd.h"
#include "core/stats/minimum_norm.h"

namespace eigenstat::core {
namespace {

void solveByQr(MatrixView r, VectorView response, LmMethod method, double tol, Solution& solution,
               const Context& context) {
  Vector taus(std::min(r.rows, r.cols));
  Indices order(r.cols);
  Index rank;
  if (method == LmMethod::PivotedQr) {
    factorPivotedQr(r, taus, order, PivotTies::FirstInInput, context.part(0, 0.7));
    rank = countPivotsAbove(r, tol);
  } else {
    const Vector ones(r.cols, 1);
    rank = factorOrderedQr(r, taus, order, tol, context.part(0, 0.7), ConstVectorView(ones));
  }
  solution.dropped.assign(order.begin() + rank, order.end());
  if (rank < r.cols && method != LmMethod::PivotedQr && method != LmMethod::OrderedQr) {
    throw Error(kSingular, "expected the columns of $a to be independent; column ",
                *std::min_element(solution.dropped.begin(), solution.dropped.end()),
                " depends on earlier ones. The methods 'colpiv-qr', 'ordered-qr', 'svd' and 'eigen' allow that");
  }

  const ConstMatrixView kept = r.block(0, 0, rank, rank);
  Reflectors{r, taus}.applyTransposed(asColumn(response), context.quiet());
  solveTriangular(kept, Triangle::Upper, Diagonal::Stored, asColumn(response.head(rank)), context.quiet());
  for (Index k = 0; k < rank; ++k) solution.coefficients[order[k]] = response[k];

  const Workspace inverse(r.cols, rank);
  setIdentity(inverse);
  solveTriangular(kept, Triangle::Upper, Diagonal::Stored, inverse.topRows(rank), context.part(0.7, 1));
  solution.root = Workspace(r.cols, rank);
  scatterRows(inverse, order, solution.root, context);
}

/// Least squares within the span of `basis`, whose image under r has independent columns.
void solveWithin(ConstMatrixView basis, ConstMatrixView r, VectorView response, Solution& solution,
                 const Context& context) {
  const Index rank = basis.cols;
  const Workspace image(r.rows, rank);
  multiply(r, basis, image, context);
  Vector taus(rank);
  factorQr(image, taus, context);
  Reflectors{image, taus}.applyTransposed(asColumn(response), context);
  solution.root = copyOf(basis, context);
  solveTriangular(image.topRows(rank).transposed(), Triangle::Lower, Diagonal::Stored, solution.root.transposed(),
                  context);
  addColumns(1, solution.root, response.head(rank), solution.coefficients);
}

void solveBySvd(MatrixView r, VectorView response, double tol, Solution& solution, const Context& context) {
  const Index count = std::min(r.rows, r.cols);
  Vector values(count);
  const Workspace u(r.rows, count);
  Workspace v(r.cols, count);
  svd(r, SvdMethod::DivideAndConquer, values, u, v, context);
  const Index rank = std::count_if(values.begin(), values.end(), [&](double value) { return value > tol * values[0]; });
  if (rank < r.cols) {
    return solveWithin(minimumNormBasis(r, rank, solution.lengths, context.quiet()), r, response, solution,
                       context.quiet());
  }
  solution.root = std::move(v);
  for (Index k = 0; k < rank; ++k) divideBy(values[k], solution.root.col(k));
  Vector projected(rank);
  dotColumns(u, response, projected);
  addColumns(1, solution.root, projected, solution.coefficients);
}

}  // namespace

Solution solveFromTriangle(MatrixView triangle, LmMethod method, double tol, const Context& context,
                           std::optional<ConstVectorView> lengths) {
  const MatrixView r = triangle.leftCols(triangle.cols - 1);
  const VectorView response = triangle.col(r.cols);
  Solution solution;
  solution.responseLength = norm(response);
  solution.coefficients.resize(r.cols);
  for (Index j = 0; j < r.cols; ++j) {
    const double length = lengths ? (*lengths)[j] : norm(r.col(j));
    if (!std::isfinite(length)) reportOverflow();
    solution.lengths.push_back(length > 0 ? length : 1);
    divideBy(solution.lengths[j], r.col(j));
  }
  if (method == LmMethod::Svd || method == LmMethod::Eigen) {
    solveBySvd(r, response, tol, solution, context);
  } else {
    solveByQr(r, response, method, tol, solution, context);
  }
  return solution;
}

}  // namespace eigenstat::core
