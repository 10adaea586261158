#include "core/mixed/point.h"

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/mixed/blocks.h"
#include "core/sparse/storage.h"

namespace eigenstat::core::mixed {
namespace {

using sparse::sizeOf;

/// The objective's gradient is relative to Λ, and vanishes with it. So a deviation is evaluated at no less than this
/// share of its spread, which leaves the gradient by the covariance nine digits, and the value is corrected for that.
constexpr double kMinDeviation = 3e-4;
/// For each level, a curvature that outweighs the rounding of that gradient where the deviance is flat.
constexpr double kDamping = 2e-8;

/// Jacobi's rotations, which make the columns of `a` orthogonal, and turn those of `turned` alike.
void orthogonalise(MatrixView a, MatrixView turned) {
  constexpr int kMaxSweeps = 30;
  bool isDone = false;
  for (int sweep = 0; sweep < kMaxSweeps && !std::exchange(isDone, true); ++sweep) {
    for (Index j = 1; j < a.cols; ++j) {
      for (Index i = 0; i < j; ++i) {
        const double own = dot(a.col(i), a.col(i)), other = dot(a.col(j), a.col(j)), both = dot(a.col(i), a.col(j));
        if (!(std::abs(both) > 4 * kEpsilon * std::sqrt(own * other) + kEpsilon * kEpsilon * (own + other))) continue;
        const double half = (own - other) / 2;
        const double length = std::abs(half) + std::sqrt(half * half + both * both);
        const Rotation rotation(length, half < 0 ? -both : both);
        rotation.apply(a.col(i), a.col(j));
        rotation.apply(turned.col(i), turned.col(j));
        isDone = false;
      }
    }
  }
}

}  // namespace

Axes::Axes(Index width, const Vector& lambda, double guessedNoise)
    : k(width), directions(diagonalBlock(k, 1)), deviations(k), noises(k, guessedNoise) {
  turnTo(lambda);
}

double Axes::spread(Index j) const { return std::sqrt(deviations[j] * deviations[j] + noises[j]); }

bool Axes::vanishes(Index j) const { return deviations[j] < kMinDeviation * spread(j) / 4; }

void Axes::turnTo(const Vector& factor) {
  if (k == 1) {
    deviations[0] = std::abs(factor[0]);
    return;
  }
  Vector rows = transposeOf(k, factor);
  Vector turn = diagonalBlock(k, 1);
  orthogonalise({rows.data(), k, k}, {turn.data(), k, k});
  Vector negated(k);
  for (Index j = 0; j < k; ++j) negated[j] = -norm({&rows[j * k], k});
  const Indices order = ascendingOrder(negated);
  const Vector before = std::exchange(noises, Vector(k));
  Vector sorted(k * k);
  for (Index j = 0; j < k; ++j) {
    deviations[j] = -negated[order[j]];
    for (Index i = 0; i < k; ++i) {
      const double share = sorted[j * k + i] = turn[order[j] * k + i];
      noises[j] += share * share * before[i];
    }
  }
  directions = productOf(k, directions, sorted);
}

Vector Axes::lambdaWith(const Vector& lengths) const {
  Vector lambda = directions;
  for (Index j = 0; j < k * k; ++j) lambda[j] *= lengths[j / k];
  return lambda;
}

Point::Point(const RandomEffects& effects, const Lambdas& lambdas) : effects_(&effects) {
  for (Index t = 0; t < sizeOf(lambdas); ++t) {
    const Index k = effects.terms[t].width;
    terms.emplace_back(k, lambdas[t], levelsOf(t) / static_cast<double>(effects.rows));
    for (Index j = 0; j < k; ++j) {
      for (Index i = j; i < k; ++i) coordinates.push_back({t, i, j});
    }
  }
}

double Point::levelsOf(Index term) const {
  return static_cast<double>(effects_->groupings[effects_->terms[term].grouping].levels);
}

double Point::rateOf(const Coordinate& at) const {
  return terms[at.term].deviations[at.col] * terms[at.term].spread(at.row);
}

Point Point::movedBy(ConstVectorView step) const {
  Point moved = *this;
  const double* next = step.data;
  for (Axes& axes : moved.terms) {
    const Index k = axes.k;
    Vector factor(k * k);
    for (Index j = 0; j < k; ++j) {
      const double growth = std::exp(*next++);
      factor[j * k + j] = (axes.deviations[j] * (growth + 1 / growth) + axes.spread(j) * (growth - 1 / growth)) / 2;
      for (Index i = j + 1; i < k; ++i) factor[j * k + i] = *next++ * axes.spread(i);
    }
    axes.turnTo(factor);
  }
  return moved;
}

bool Point::evaluate(Objective& objective, double bound, const Context& context) {
  context.checkpoint();
  // A level's estimate is hardly noisier than all the effects and the residual together, unless nothing identifies it.
  double maxNoise = 100;
  for (Axes& axes : terms) {
    axes.evaluated = axes.deviations;
    for (Index j = 0; j < axes.k; ++j) axes.evaluated[j] = std::max(axes.deviations[j], kMinDeviation * axes.spread(j));
    maxNoise += 100 * axes.deviations[0] * axes.deviations[0];
  }
  value = objective.value(evaluatedLambdas(), context);
  if (!std::isfinite(value) || value > bound + 1) return false;
  Slopes slopes = objective.slopes(context);
  for (Index t = 0; t < sizeOf(terms); ++t) {
    Axes& axes = terms[t];
    const Index k = axes.k;
    axes.gradient = axes.precision = Vector(k * k);
    for (Index j = 0; j < k; ++j) {
      for (Index i = j; i < k; ++i) {
        // Of the two cells, this one is a derivative by the longer column.
        const double scale = axes.evaluated[i] * axes.evaluated[j];
        axes.gradient[j * k + i] = axes.gradient[i * k + j] = slopes.gradient[t][j * k + i] / scale;
        axes.precision[j * k + i] = axes.precision[i * k + j] = slopes.explained[t][j * k + i] / scale / levelsOf(t);
      }
      const double variance = axes.evaluated[j] * axes.evaluated[j];
      value -= axes.gradient[j * k + j] * (variance - axes.deviations[j] * axes.deviations[j]);
      const double precision = axes.precision[j * k + j];
      const double noise = precision > 0 ? std::min(1 / precision - variance, maxNoise) : maxNoise;
      axes.noises[j] = std::max(noise, 1e-3 / static_cast<double>(effects_->rows));
    }
    if (std::isnan(maxAbs(axes.gradient) + maxAbs(axes.precision))) return false;
  }
  return true;
}

Lambdas Point::lambdas() const {
  Lambdas all;
  for (const Axes& axes : terms) {
    Vector lengths = axes.deviations;
    for (Index j = 0; j < axes.k; ++j) {
      if (axes.vanishes(j)) lengths[j] = 0;
    }
    all.push_back(axes.lambdaWith(lengths));
  }
  return all;
}

Lambdas Point::evaluatedLambdas() const {
  Lambdas all;
  for (const Axes& axes : terms) all.push_back(axes.lambdaWith(axes.evaluated));
  return all;
}

Vector Point::slopesOf(const Lambdas& gradients) const {
  Vector slopes;
  for (const Coordinate& at : coordinates)
    slopes.push_back(2 * rateOf(at) * gradients[at.term][at.col * terms[at.term].k + at.row]);
  return slopes;
}

Vector Point::gradient() const {
  Lambdas gradients;
  for (const Axes& axes : terms) gradients.push_back(axes.gradient);
  return slopesOf(gradients);
}

Vector Point::changeTo(const Point& other) const {
  Lambdas changes;
  for (Index t = 0; t < sizeOf(terms); ++t) {
    const Index k = terms[t].k;
    const Vector turn = productOf(k, transposeOf(k, other.terms[t].directions), terms[t].directions);
    changes.push_back(congruenceOf(k, turn, other.terms[t].gradient));
    addScaled(-1, terms[t].gradient, changes.back());
  }
  return slopesOf(changes);
}

bool Point::approximateHessian(Objective& objective, MatrixView hessian, const Context& context) const {
  std::vector<Direction> directions;
  for (const Coordinate& at : coordinates) {
    const Axes& axes = terms[at.term];
    Vector relative(axes.k * axes.k);
    const double cell = rateOf(at) / (axes.evaluated[at.row] * axes.evaluated[at.col]);
    relative[at.col * axes.k + at.row] += cell;
    relative[at.row * axes.k + at.col] += cell;
    directions.push_back({at.term, std::move(relative)});
  }
  if (!objective.information(directions, hessian, context)) return false;
  // The Hessian is twice the average information less the expected. In balanced data, the two differ by this trace.
  for (Index b = 0; b < hessian.cols; ++b) {
    for (Index a = 0; a < hessian.rows; ++a) {
      const Coordinate &one = coordinates[a], &two = coordinates[b];
      if (one.term != two.term) continue;
      const Axes& axes = terms[one.term];
      const ConstMatrixView p(axes.precision.data(), axes.k, axes.k), g(axes.gradient.data(), axes.k, axes.k);
      const double trace = p(one.col, two.row) * g(one.row, two.col) + p(one.col, two.col) * g(one.row, two.row) +
                           p(one.row, two.row) * g(one.col, two.col) + p(one.row, two.col) * g(one.col, two.row);
      hessian(a, b) -= rateOf(one) * rateOf(two) * trace;
    }
  }
  completeHessian(hessian);
  return true;
}

void Point::completeHessian(MatrixView hessian) const {
  for (Index b = 0; b < hessian.cols; ++b) {
    const Coordinate& two = coordinates[b];
    const Axes& axes = terms[two.term];
    for (Index a = b; a < hessian.rows; ++a) {
      const Coordinate& one = coordinates[a];
      double cell = (hessian(a, b) + hessian(b, a)) / 2;
      if (one.term == two.term && one.col == two.col) {
        cell += 2 * axes.gradient[two.row * axes.k + one.row] * axes.spread(one.row) * axes.spread(two.row);
      }
      hessian(a, b) = hessian(b, a) = cell;
    }
    const double deviation = two.row == two.col ? axes.deviations[two.col] : 0;
    hessian(b, b) +=
        2 * axes.gradient[two.col * axes.k + two.col] * deviation * deviation + kDamping * levelsOf(two.term);
  }
}

}  // namespace eigenstat::core::mixed
