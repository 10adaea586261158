#include "core/stats/triangle_methods.h"

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/qr.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/spectral/svd.h"

namespace eigenstat::core {
namespace {

void solveByQr(MatrixView r, VectorView response, LmMethod method, double tol, Solution& solution,
               const Context& context) {
  Vector taus(std::min(r.rows, r.cols));
  Indices order(r.cols);
  Index rank;
  if (method == LmMethod::PivotedQr) {
    factorPivotedQr(r, taus, order, Ties::FirstInInput, context.part(0, 0.7));
    rank = countPivotsAbove(r, tol);
  } else {
    rank = factorOrderedQr(r, taus, order, tol, context.part(0, 0.7));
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

/// Replaces the orthonormal v with the w for which w t solves vᵀ b = t with the least norm in the user's units.
/// With m = diag(lengths) v that is diag(lengths) (mᵀ)⁺. Sorting the rows and pivoting the columns keeps the QR of m
/// accurate however the lengths differ (Cox and Higham, 1998).
void minimiseUsersNorm(MatrixView v, ConstVectorView lengths, const Context& context) {
  Indices rows = ascendingOrder(lengths);
  std::reverse(rows.begin(), rows.end());
  const auto scaleRows = [&](MatrixView sorted) {
    forEachColumn(sorted, context, [&](Index j) {
      for (Index i = 0; i < sorted.rows; ++i) sorted(i, j) *= lengths[rows[i]];
    });
  };
  const Workspace m(v.rows, v.cols);
  gatherRows(v, rows, m, context);
  scaleRows(m);
  Vector taus(v.cols);
  Indices columns(v.cols);
  factorPivotedQr(m, taus, columns, Ties::FirstInPlace, context);

  const Workspace w(v.rows, v.cols);
  fill(w, 0);
  for (Index k = 0; k < v.cols; ++k) w(k, columns[k]) = 1;
  solveTriangular(m.topRows(v.cols).transposed(), Triangle::Lower, Diagonal::Stored, w.topRows(v.cols), context);
  Reflectors{m, taus}.apply(w, context);
  scaleRows(w);
  scatterRows(w, rows, v, context);
}

void solveBySvd(MatrixView r, VectorView response, double tol, Solution& solution, const Context& context) {
  const Index count = std::min(r.rows, r.cols);
  Vector values(count);
  const Workspace u(r.rows, count);
  const Workspace v(r.cols, count);
  svd(r, SvdMethod::DivideAndConquer, values, u, v, context);
  const Index rank = std::count_if(values.begin(), values.end(), [&](double value) { return value > tol * values[0]; });

  solution.root = copyOf(v.leftCols(rank), context);
  if (rank > 0 && rank < r.cols) {
    // A column of zeros has no units, and so no part in the solution.
    Vector lengths = solution.lengths;
    for (Index j = 0; j < r.cols; ++j) lengths[j] *= maxAbs(r.col(j)) > 0;
    minimiseUsersNorm(solution.root, lengths, context.quiet());
  }
  for (Index k = 0; k < rank; ++k) divideBy(values[k], solution.root.col(k));
  Vector projected(rank);
  dotColumns(u.leftCols(rank), response, projected);
  addColumns(1, solution.root, projected, solution.coefficients);
}

}  // namespace

Solution solveFromTriangle(MatrixView triangle, LmMethod method, double tol, const Context& context) {
  const MatrixView r = triangle.leftCols(triangle.cols - 1);
  const VectorView response = triangle.col(r.cols);
  Solution solution;
  solution.responseLength = norm(response);
  solution.coefficients.resize(r.cols);
  for (Index j = 0; j < r.cols; ++j) {
    const double length = norm(r.col(j));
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
