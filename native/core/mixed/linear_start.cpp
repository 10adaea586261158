// Backfitting, with the fixed-point updates of MacKay, "Bayesian interpolation" (1992).
#include "core/mixed/linear_start.h"

#include "core/mixed/blocks.h"

namespace eigenstat::core::mixed {
namespace {

/// One working column of a grouping.
class Component {
 public:
  Component(const Grouping& grouping, Index column, ConstVectorView weights)
      : grouping_(grouping), column_(column), masses_(grouping.levels), effects_(grouping.levels) {
    for (Index i = 0; i < weights.size; ++i) masses_[grouping.codes[i]] += weights[i] * valueAt(i) * valueAt(i);
  }

  /// Refits its effects to the residuals, and gives their degrees of freedom.
  double refit(ConstVectorView weights, VectorView residuals) {
    Vector changes(grouping_.levels);
    for (Index i = 0; i < weights.size; ++i) changes[grouping_.codes[i]] += weights[i] * valueAt(i) * residuals[i];
    degrees_ = squares_ = 0;
    for (Index l = 0; l < grouping_.levels; ++l) {
      const double share = 1 / (masses_[l] + 1 / variance);
      const double effect = (changes[l] + masses_[l] * effects_[l]) * share;
      changes[l] = effect - std::exchange(effects_[l], effect);
      degrees_ += masses_[l] * share;
      squares_ += effect * effect;
    }
    for (Index i = 0; i < weights.size; ++i) residuals[i] -= valueAt(i) * changes[grouping_.codes[i]];
    return degrees_;
  }

  void update(double residualVariance) {
    const double least = 0.01 * static_cast<double>(grouping_.levels) / static_cast<double>(grouping_.values.cols);
    const double estimate = squares_ / (degrees_ * residualVariance);
    variance = estimate > least ? std::min(estimate, 1e8) : least;
  }

  /// Relative to the residual's.
  double variance = 0.3;

 private:
  double valueAt(Index row) const { return grouping_.values(column_, row); }

  const Grouping& grouping_;
  const Index column_;
  Vector masses_;
  Vector effects_;
  double degrees_ = 0;
  double squares_ = 0;
};

}  // namespace

Lambdas linearStart(const LinearRows& rows, Index sweeps, const Context& context) {
  const RandomEffects& effects = rows.effects;
  std::vector<Component> components;
  for (const RandomTerm& term : effects.terms) {
    for (Index j = 0; j < term.width; ++j)
      components.emplace_back(effects.groupings[term.grouping], term.first + j, rows.weights);
  }
  Vector residuals = sparse::filled<double>(effects.rows);
  for (Index i = 0; i < effects.rows; ++i) residuals[i] = rows.dense(rows.dense.rows - 1, i);
  const auto observations = static_cast<double>(rows.observations);
  for (Index sweep = 0; sweep < sweeps; ++sweep) {
    double degrees = observations;
    for (Component& component : components) {
      context.checkpoint();
      degrees -= component.refit(rows.weights, residuals);
    }
    double squares = 0;
    for (Index i = 0; i < effects.rows; ++i) squares += rows.weights[i] * residuals[i] * residuals[i];
    for (Component& component : components) component.update(squares / std::max(degrees, observations / 10));
  }

  Lambdas lambdas;
  const Component* next = components.data();
  for (const RandomTerm& term : effects.terms) {
    lambdas.emplace_back(term.width * term.width);
    for (Index j = 0; j < term.width; ++j) lambdas.back()[j * term.width + j] = std::sqrt(next++->variance);
  }
  return lambdas;
}

}  // namespace eigenstat::core::mixed
