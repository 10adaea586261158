#include "core/effects/exact_factor.h"

#include <cmath>

#include "core/dense/random.h"
#include "core/sparse/elimination.h"
#include "core/sparse/ordering.h"

namespace eigenstat::core::effects {
namespace {

using sparse::Compressed;

/// Limits on the factorisation's operations and fill, as multiples of the budget.
constexpr double kMaxOperations = 400;
constexpr double kMaxFill = 8;

/// An up-looking LDLᵀ. The sparse module's factorisations cannot be used, as this matrix is always singular.
LevelFactor factorByRows(const Compressed& a, const sparse::EliminationTree& tree, const Indices& counts,
                         ConstVectorView levelWeights, const Context& context) {
  LevelFactor factor;
  factor.order = tree.order;
  for (const Index count : counts) factor.starts.push_back(factor.starts.back() + count - 1);
  factor.rows.resize(factor.starts.back());
  factor.values.resize(factor.starts.back());
  std::vector<Index> ends(factor.starts.begin(), factor.starts.end() - 1);
  // The current row of L, indexed by level and not by elimination order.
  Vector row(a.cols);
  std::vector<Index> lastReached(a.cols, -1);
  std::vector<Index> reached;
  // Random probes estimate each pivot's mass (see usablePivot): for noise whose variances are the levels' weights, the
  // variances of L⁻¹ · noise are the masses.
  Vector noise(kLanes * a.cols);
  fillRandom(1, Distribution::Normal, noise, context);
  Eigen::Map<Eigen::Array<double, kLanes, Eigen::Dynamic>> probes(noise.data(), kLanes, a.cols);
  for (Index k = 0; k < a.cols; ++k) {
    if (k % 256 == 0) context.checkpoint();
    const Index level = tree.order[k];
    double pivot = 0;
    reached.clear();
    forEntries(a, level, [&](Index other, double value) {
      if (other == level) pivot = value;
      if (tree.position[other] >= k) return;
      row[other] = value;
      for (Index j = tree.position[other]; j < k && lastReached[j] != k; j = tree.parent[j]) {
        lastReached[j] = k;
        reached.push_back(j);
      }
    });
    std::sort(reached.begin(), reached.end());
    // A level that was left out of the complement is preconditioned by its weight.
    if (pivot == 0) pivot = levelWeights[level];
    Lanes probe = std::sqrt(levelWeights[level]) * probes.col(k);
    for (const Index j : reached) {
      const double known = std::exchange(row[tree.order[j]], 0);
      for (Index e = factor.starts[j]; e < ends[j]; ++e) row[factor.rows[e]] -= factor.values[e] * known;
      factor.rows[ends[j]] = static_cast<std::int32_t>(level);
      const double entry = factor.values[ends[j]++] = known * factor.inversePivots[j];
      pivot -= entry * known;
      probe -= entry * probes.col(j);
    }
    probes.col(k) = probe;
    factor.inversePivots.push_back(inverseOf(usablePivot(pivot, std::max(levelWeights[level], probe.square().mean()))));
  }
  return factor;
}

}  // namespace

Preconditioner exactFactor(const Compressed& a, ConstVectorView levelWeights, Index budget, const Context& context) {
  const sparse::EliminationTree tree(a, sparse::symmetricOrder(a, context));
  const Indices counts = tree.columnCounts(a);
  double fill = 0;
  double operations = 0;
  for (const double count : counts) {
    fill += count - 1;
    operations += count * (count - 1);
  }
  if (fill > kMaxFill * static_cast<double>(budget) || operations > kMaxOperations * static_cast<double>(budget))
    return {};
  Preconditioner preconditioner;
  preconditioner.push_back(factorByRows(a, tree, counts, levelWeights, context));
  return preconditioner;
}

}  // namespace eigenstat::core::effects
