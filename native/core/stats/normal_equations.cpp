#include "core/stats/normal_equations.h"

#include <cmath>

#include "core/dense/cholesky.h"
#include "core/dense/copy.h"
#include "core/dense/ldlt.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/spectral/symmetric_eigen.h"

namespace eigenstat::core {
namespace {

/// The error in standard errors grows with the squared condition number. This limit leaves about eleven digits.
constexpr double kMaxCondition = 300;

/// The same for thirteen digits, which is about what a QR factorisation of many rows leaves.
constexpr double kMaxExactCondition = 32;
/// A sample of kTrialPlaces blocks of rows tells whether the full cross-product is likely to be accurate enough.
constexpr Index kTrialPlaces = 32;
constexpr Index kRowsAtPlace = 64;
/// A column whose mean is more than this many times its spread needs the refinement that a full fit has.
constexpr double kMaxLevel = 1000;

// Each writes a root of the inverse of `gram`, or gives false where that is not positive definite.

bool rootByLlt(MatrixView gram, MatrixView root, const Context& context) {
  if (factorCholesky(gram, context.part(0, 0.3))) return false;
  setIdentity(root);
  solveTriangular(gram.transposed(), Triangle::Upper, Diagonal::Stored, root, context.part(0.3, 1));
  return true;
}

bool divideByRoots(MatrixView root, ConstVectorView values) {
  for (Index j = 0; j < root.cols; ++j) {
    if (!(values[j] > 0)) return false;
    divideBy(std::sqrt(values[j]), root.col(j));
  }
  return true;
}

bool rootByLdlt(MatrixView gram, MatrixView root, const Context& context) {
  Vector d(gram.rows);
  Indices order(gram.rows);
  mirrorLower(gram, context);
  if (!factorLdlt(gram, d, order, context.part(0, 0.3))) return false;
  const Workspace inverse(gram.rows, gram.rows);
  setIdentity(inverse);
  solveTriangular(gram.transposed(), Triangle::Upper, Diagonal::Unit, inverse, context.part(0.3, 1));
  scatterRows(inverse, order, root, context);
  return divideByRoots(root, d);
}

bool rootByEigen(MatrixView gram, MatrixView root, const Context& context) {
  Vector values(gram.rows);
  symmetricEigenInPlace(gram, Order::Descending, values, root, context);
  return divideByRoots(root, values);
}

/// The R factor, by Cholesky of the cross-product. Returns nothing if the condition number of the predictors, each
/// scaled to norm 1, reaches `maxCondition`.
std::optional<Workspace> choleskyTriangle(const RowSource& rows, double maxCondition, const Context& context) {
  const Workspace product = tallCrossProduct(rows, context);
  const Index p = rows.cols - 1;
  Vector lengths;
  for (Index j = 0; j <= p; ++j) {
    if (!isSafeSumOfSquares(product(j, j))) return std::nullopt;
    lengths.push_back(std::sqrt(product(j, j)));
  }
  for (Index j = 0; j <= p; ++j) {
    for (Index i = j; i <= p; ++i) product(i, j) /= lengths[i] * lengths[j];
  }
  const MatrixView gram = product.block(0, 0, p, p);
  const Workspace inverse(p, p);
  if (!rootByLlt(gram, inverse, context.quiet()) || !(norm({inverse.data, p * p}) < maxCondition)) return std::nullopt;

  Workspace triangle = copyOf(product.transposed(), context.quiet());
  const VectorView effects = triangle.col(p).head(p);
  solveTriangular(gram, Triangle::Lower, Diagonal::Stored, asColumn(effects), context.quiet());
  triangle(p, p) = std::sqrt(std::max(product(p, p) - dot(effects, effects), 0.0));
  keepTriangle(triangle, Triangle::Upper, context.quiet());
  for (Index j = 0; j <= p; ++j) multiplyBy(lengths[j], triangle.col(j));
  return triangle;
}

/// choleskyTriangle at the accuracy of QR. Also returns nothing if the predictors fit the response almost exactly.
std::optional<Workspace> exactTriangle(const RowSource& rows, const Context& context) {
  std::optional<Workspace> triangle = choleskyTriangle(rows, kMaxExactCondition, context);
  const Index p = rows.cols - 1;
  if (triangle && (*triangle)(p, p) * kMaxExactCondition > norm(triangle->col(p))) return triangle;
  return std::nullopt;
}

/// Takes from each column its multiple of the first.
void subtractFirstColumn(ConstVectorView multiples, MatrixView rows) {
  for (Index j = 1; j < rows.cols; ++j) {
    if (multiples[j] != 0) addScaled(-multiples[j], rows.col(0), rows.col(j));
  }
}

}  // namespace

std::optional<Workspace> triangleIfWellConditioned(const RowSource& rows, const Context& context) {
  if (rows.rows < kRowsAtPlace || rows.cols < 2) return std::nullopt;
  const Workspace sample(kTrialPlaces * kRowsAtPlace, rows.cols);
  for (Index k = 0; k < kTrialPlaces; ++k)
    rows.read(k * (rows.rows - kRowsAtPlace) / (kTrialPlaces - 1), sample.middleRows(k * kRowsAtPlace, kRowsAtPlace));

  // The first column is usually the intercept, and a column with a large mean is nearly collinear with it. So subtract
  // a multiple of the first column from such columns, and add it back to R at the end.
  Vector multiples(rows.cols);
  const double length = norm(sample.col(0));
  for (Index j = 1; j < rows.cols; ++j) {
    const double along = dot(sample.col(0), sample.col(j)) / length;
    const double share = std::abs(along) / norm(sample.col(j));
    if (!(1 - share * share > 1 / (kMaxLevel * kMaxLevel))) return std::nullopt;
    if (share > 0.5) multiples[j] = along / length;
  }
  subtractFirstColumn(multiples, sample);
  const auto readSample = [&](Index first, MatrixView tile) { copyTile(sample.middleRows(first, tile.rows), tile); };
  if (!exactTriangle({sample.rows, sample.cols, readSample}, context.quiet())) return std::nullopt;

  const auto read = [&](Index first, MatrixView tile) {
    rows.read(first, tile);
    subtractFirstColumn(multiples, tile);
  };
  std::optional<Workspace> triangle = exactTriangle({rows.rows, rows.cols, read, rows.stored}, context);
  for (Index j = 1; triangle && j < rows.cols; ++j) (*triangle)(0, j) += multiples[j] * (*triangle)(0, 0);
  return triangle;
}

Workspace triangleOf(const RowSource& rows, bool& triesCrossProduct, const Context& context) {
  if (triesCrossProduct && rows.cols > 1 && rows.rows >= rows.cols) {
    if (auto triangle = choleskyTriangle(rows, kMaxCondition, context)) return std::move(*triangle);
  }
  triesCrossProduct = false;
  return tallTriangle(rows, context);
}

bool usesNormalEquations(LmMethod method) {
  return method == LmMethod::Llt || method == LmMethod::Ldlt || method == LmMethod::Eigen;
}

std::optional<Solution> solveNormalEquations(MatrixView crossProduct, LmMethod method, double tol,
                                             const Context& context) {
  const Index p = crossProduct.cols - 1;
  Solution solution;
  for (Index j = 0; j <= p; ++j) {
    if (!isSafeSumOfSquares(crossProduct(j, j))) return std::nullopt;
    if (j < p) solution.lengths.push_back(std::sqrt(crossProduct(j, j)));
  }
  solution.responseLength = std::sqrt(crossProduct(p, p));
  const MatrixView gram = crossProduct.block(0, 0, p, p);
  Vector gradient(p);
  for (Index j = 0; j < p; ++j) {
    for (Index i = j; i < p; ++i) gram(i, j) /= solution.lengths[i] * solution.lengths[j];
    gradient[j] = crossProduct(p, j) / solution.lengths[j];
  }

  solution.root = Workspace(p, p);
  const auto findRoot = method == LmMethod::Llt ? rootByLlt : method == LmMethod::Ldlt ? rootByLdlt : rootByEigen;
  if (!findRoot(gram, solution.root, context)) return std::nullopt;
  // The singular values lie between 1 / condition and √p, so within this bound no rule would drop a column.
  const double condition = solution.condition();
  if (!(condition < kMaxCondition && condition * std::sqrt(static_cast<double>(p)) * tol < 1)) return std::nullopt;
  solution.coefficients = solution.stepFor(gradient);
  return solution;
}

}  // namespace eigenstat::core
