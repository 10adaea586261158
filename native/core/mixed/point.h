#pragma once

#include "core/mixed/search.h"

namespace eigenstat::core::mixed {

/// One term's covariance by its principal axes, with the largest first.
struct Axes {
  /// For ΛΛᵀ, where `noises` is a guess that is the same for every axis.
  Axes(Index width, const Vector& lambda, double guessedNoise);

  /// The standard deviation, along an axis, of a level's own estimate of its effect.
  double spread(Index j) const;
  /// Whether the variance along an axis is too small to be told from 0.
  bool vanishes(Index j) const;
  /// Takes the covariance of `directions` · `factor`.
  void turnTo(const Vector& factor);
  Vector lambdaWith(const Vector& lengths) const;

  Index k;
  /// Orthogonal.
  Vector directions;
  Vector deviations;
  /// The variances of the errors of a level's own estimates.
  Vector noises;
  /// The lengths of Λ's columns when it was evaluated.
  Vector evaluated;
  /// Along the axes: the gradient by the covariance, and the inverse covariance of a level's own estimates.
  Vector gradient;
  Vector precision;
};

/// A step changes one cell of the lower triangle of each term's Λ, taken along its axes.
struct Coordinate {
  Index term;
  Index row;
  Index col;
};

/// A point of the search, with coordinates of its own for the steps from it. They are those of a Cholesky factor where
/// a variance is small, so that the boundary is an ordinary minimum, and logarithms where it is large.
class Point {
 public:
  Point(const RandomEffects& effects, const Lambdas& lambdas);

  Point movedBy(ConstVectorView step) const;
  /// Finds the value and the gradient. False where that fails, or the value is well above `bound`.
  bool evaluate(Objective& objective, double bound, const Context& context);
  /// With exact zeros for the variances that vanish.
  Lambdas lambdas() const;
  Lambdas evaluatedLambdas() const;

  Vector gradient() const;
  /// From the objective's average information, if it has one. It must have been evaluated here last.
  bool approximateHessian(Objective& objective, MatrixView hessian, const Context& context) const;
  /// The change in the gradient from here to `other`, without what the curvature of the coordinates adds.
  Vector changeTo(const Point& other) const;
  /// Makes a Hessian of such changes for each unit of a step.
  void completeHessian(MatrixView hessian) const;

  std::vector<Axes> terms;
  std::vector<Coordinate> coordinates;
  double value = 0;

 private:
  double levelsOf(Index term) const;
  /// The derivative of a term's covariance, along its axes, is this times e(row) e(col)ᵀ plus its transpose.
  double rateOf(const Coordinate& at) const;
  Vector slopesOf(const Lambdas& gradients) const;

  const RandomEffects* effects_;
};

}  // namespace eigenstat::core::mixed
