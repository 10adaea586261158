#include "core/mixed/laplace_covariance.h"

#include <cmath>

#include "core/dense/cholesky.h"
#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/mixed/blocks.h"
#include "core/spectral/symmetric_eigen.h"

namespace eigenstat::core::mixed {
namespace {

/// The largest change that a difference makes in a linear predictor, and about the relative error of its result.
constexpr double kStep = 1e-6;
/// A standard deviation of 0 is raised to this, since the gradient comes multiplied by Λ.
constexpr double kMinDeviation = 1e-5;
/// A variance parameter is not identified where the earlier ones leave it less than this share of its curvature.
constexpr double kMinPivot = 1e-4;

/// A term's Λ as its principal axes times a lower triangle, which is diagonal at the optimum.
struct Axes {
  Index width;
  Vector vectors;
  Vector triangle;
};

/// A cell of such a triangle.
struct Parameter {
  std::size_t term;
  Index cell;
};

/// Adds the term's parameters. The deviance is even in a column of zeros, so that says nothing about β.
Axes axesOf(const Vector& lambda, Index k, std::size_t term, double least, std::vector<Parameter>& parameters) {
  Axes axes{k, Vector(k * k), Vector(k * k)};
  Vector covariance = productOf(k, lambda, transposeOf(k, lambda));
  Vector variances(k);
  symmetricEigenInPlace({covariance.data(), k, k}, Order::Descending, variances, MatrixView(axes.vectors.data(), k, k),
                        {});
  for (Index j = 0; j < k; ++j) {
    const bool isFree = variances[j] > least * least;
    axes.triangle[j * k + j] = isFree ? std::sqrt(variances[j]) : least;
    for (Index i = j; isFree && i < k; ++i) parameters.push_back({term, j * k + i});
  }
  return axes;
}

/// Writes the gradient by the parameters, and then by the shares of β's directions. It is NaN outside the domain.
void writeGradient(Laplace& laplace, const std::vector<Axes>& axes, const std::vector<Parameter>& parameters,
                   const Vector& beta, ConstMatrixView directions, VectorView gradient, const Context& context) {
  Lambdas lambdas;
  for (const Axes& own : axes) lambdas.push_back(productOf(own.width, own.vectors, own.triangle));
  if (!std::isfinite(laplace.moveTo(lambdas, beta, context))) return fill(asColumn(gradient), kNaN);
  Lambdas halves = laplace.lambdaGradient();
  for (std::size_t t = 0; t < axes.size(); ++t) {
    const Index k = axes[t].width;
    const ConstMatrixView triangle(axes[t].triangle.data(), k, k);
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

  std::vector<Axes> axes;
  std::vector<Parameter> parameters;
  for (std::size_t t = 0; t < lambdas.size(); ++t) {
    axes.push_back(axesOf(lambdas[t], laplace.effects.terms[t].width, t, kMinDeviation * laplace.unit, parameters));
  }
  const auto count = static_cast<Index>(parameters.size());
  const Workspace hessian(count + rank, count + rank);
  Vector gradient(hessian.rows);
  Vector changes(laplace.effects.rows);
  Vector steps(hessian.cols);
  writeGradient(laplace, axes, parameters, beta, directions, gradient, quiet);
  for (Index j = 0; j < hessian.cols; ++j) {
    context.checkpoint(static_cast<double>(j) / static_cast<double>(hessian.cols));
    std::vector<Axes> movedAxes = axes;
    Vector movedBeta = beta;
    double& step = steps[j] = kStep * laplace.unit;
    if (j < count) {
      movedAxes[parameters[j].term].triangle[parameters[j].cell] += step;
    } else {
      std::fill(changes.begin(), changes.end(), 0.0);
      addColumns(1, laplace.x, directions.col(j - count), changes, quiet);
      step /= maxAbs(changes);
      addScaled(step, directions.col(j - count), movedBeta);
    }
    writeGradient(laplace, movedAxes, parameters, movedBeta, directions, hessian.col(j), quiet);
    addScaled(-1, gradient, hessian.col(j));
    divideBy(2 * step, hessian.col(j));
    if (std::isnan(maxAbs(hessian.col(j)))) return directions;
  }
  // A direction in which an estimate runs to infinity needs a tiny step, which magnifies the rounding of the others.
  for (Index j = 0; j < hessian.cols; ++j) {
    for (Index i = j + 1; i < hessian.rows; ++i) hessian(i, j) = steps[i] > steps[j] ? hessian(j, i) : hessian(i, j);
  }

  eliminate(hessian, count);
  const MatrixView information = hessian.corner(count, count);
  if (!factorCholesky(information, quiet)) {
    solveTriangular(information, Triangle::Lower, Diagonal::Stored, directions.transposed(), quiet);
  }
  return directions;
}

}  // namespace eigenstat::core::mixed
