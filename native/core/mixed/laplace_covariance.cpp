#include "core/mixed/laplace_covariance.h"

#include <cmath>

#include "core/dense/cholesky.h"
#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/mixed/blocks.h"

namespace eigenstat::core::mixed {
namespace {

/// Bounds on the largest change that a difference makes in a linear predictor, which is about its relative error. The
/// step is the least unless rounding calls for more, as it does with counts in the millions.
constexpr double kMinStep = 1e-6;
constexpr double kMaxStep = 1e-2;
/// A variance parameter is not identified where the earlier ones leave it less than this share of its curvature.
constexpr double kMinPivot = 1e-4;

/// A term's Λ as its principal axes times a lower triangle, which is diagonal at the optimum.
struct Factors {
  Index width;
  Vector axes;
  Vector triangle;
};

/// A cell of such a triangle.
struct Parameter {
  std::size_t term;
  Index cell;
};

/// Nothing where a column of Λ is 0.
std::optional<Factors> factorsOf(Index k, const Vector& lambda) {
  Factors factors{k, lambda, Vector(k * k)};
  for (Index j = 0; j < k; ++j) {
    const VectorView column(&factors.axes[j * k], k);
    const double deviation = factors.triangle[j * k + j] = norm(column);
    if (deviation == 0) return std::nullopt;
    divideBy(deviation, column);
  }
  return factors;
}

/// Writes the gradient by the parameters, and then by the shares of β's directions. It is NaN outside the domain.
void writeGradient(Laplace& laplace, const std::vector<Factors>& factors, const std::vector<Parameter>& parameters,
                   const Vector& beta, ConstMatrixView directions, VectorView gradient, const Context& context) {
  Lambdas lambdas;
  for (const Factors& own : factors) lambdas.push_back(productOf(own.width, own.axes, own.triangle));
  if (!std::isfinite(laplace.moveTo(lambdas, beta, context))) return fill(asColumn(gradient), kNaN);
  Lambdas halves = laplace.lambdaGradient();
  for (std::size_t t = 0; t < factors.size(); ++t) {
    const Index k = factors[t].width;
    const ConstMatrixView triangle(factors[t].triangle.data(), k, k);
    solveTriangular(triangle.transposed(), Triangle::Upper, Diagonal::Stored, {halves[t].data(), k, k}, {});
  }
  Index count = 0;
  for (const auto& [term, cell] : parameters) gradient[count++] = 2 * halves[term][cell];
  dotColumns(directions, laplace.betaGradient(), gradient.from(count), context);
}

/// Leaves in the last rows and columns what they keep once the first `count` parameters are profiled out.
void eliminate(MatrixView hessian, Index count) {
  Vector curvatures(count);
  for (Index j = 0; j < count; ++j) curvatures[j] = std::abs(hessian(j, j));
  for (Index j = 0; j < count; ++j) {
    if (!(hessian(j, j) > kMinPivot * curvatures[j])) continue;
    for (Index k = j + 1; k < hessian.cols; ++k) {
      addScaled(-hessian(k, j) / hessian(j, j), hessian.col(j).from(k), hessian.col(k).from(k));
    }
  }
}

}  // namespace

Workspace covarianceRoot(Laplace& laplace, const Lambdas& lambdas, const Vector& beta, ConstMatrixView factor,
                         const Context& context) {
  const Context quiet = context.quiet();
  const Index rank = factor.rows;
  Workspace directions(rank, rank);
  setIdentity(directions);
  solveTriangular(factor.transposed(), Triangle::Upper, Diagonal::Stored, directions, quiet);

  std::vector<Factors> factors;
  std::vector<Parameter> parameters;
  for (std::size_t t = 0; t < lambdas.size(); ++t) {
    const Index k = laplace.effects.terms[t].width;
    const std::optional<Factors> own = factorsOf(k, lambdas[t]);
    if (!own) return directions;
    factors.push_back(*own);
    for (Index cell = 0; cell < k * k; ++cell) {
      if (cell % k >= cell / k) parameters.push_back({t, cell});
    }
  }
  const auto count = static_cast<Index>(parameters.size());
  const Workspace hessian(count + rank, count + rank);
  Vector gradient(hessian.rows);
  Vector changes(laplace.effects.rows);
  Vector lengths(hessian.cols);
  const double noise = std::sqrt(laplace.rounding(0)) / 8;
  writeGradient(laplace, factors, parameters, beta, directions, gradient, quiet);
  for (Index j = 0; j < hessian.cols; ++j) {
    context.checkpoint(static_cast<double>(j) / static_cast<double>(hessian.cols));
    std::vector<Factors> movedFactors = factors;
    Vector movedBeta = beta;
    double step = kMinStep * laplace.unit;
    if (j < count) {
      movedFactors[parameters[j].term].triangle[parameters[j].cell] += step;
    } else {
      std::fill(changes.begin(), changes.end(), 0.0);
      laplace.x.addProduct(directions.col(j - count), changes, quiet);
      const double reach = maxAbs(changes) / laplace.unit;
      lengths[j] = std::clamp(noise * reach, kMinStep, kMaxStep);
      step = lengths[j] / reach;
      addScaled(step, directions.col(j - count), movedBeta);
    }
    writeGradient(laplace, movedFactors, parameters, movedBeta, directions, hessian.col(j), quiet);
    addScaled(-1, gradient, hessian.col(j));
    divideBy(2 * step, hessian.col(j));
    if (std::isnan(maxAbs(hessian.col(j)))) return directions;
  }
  // Of two cells that should be equal, that of the longer step has less rounding.
  for (Index j = 0; j < hessian.cols; ++j) {
    for (Index i = j + 1; i < hessian.rows; ++i)
      hessian(i, j) = lengths[i] > lengths[j] ? hessian(j, i) : hessian(i, j);
  }

  eliminate(hessian, count);
  const MatrixView information = hessian.corner(count, count);
  if (!factorCholesky(information, quiet)) {
    solveTriangular(information, Triangle::Lower, Diagonal::Stored, directions.transposed(), quiet);
  }
  return directions;
}

}  // namespace eigenstat::core::mixed
