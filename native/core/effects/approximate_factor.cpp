// After Gao, Kyng and Spielman, "Robust and practical solution of Laplacian equations by approximate elimination"
// (2023).
#include "core/effects/approximate_factor.h"

#include <queue>
#include <random>

#include "core/effects/links.h"

namespace eigenstat::core::effects {
namespace {

constexpr std::size_t kMaxPairedFactors = 3;

/// Eliminating a vertex joins its neighbours in a clique. For more than three neighbours, this samples a tree with the
/// same expected weights instead.
class Cliques {
 public:
  /// Calls join(a, b, weight) for each new link.
  template <class Join>
  void replace(std::vector<Link>& star, const Join& join) {
    const Index size = sparse::sizeOf(star);
    if (size < 2) return;
    std::sort(star.begin(), star.end(), [](const Link& a, const Link& b) {
      return a.weight != b.weight ? a.weight < b.weight : a.level < b.level;
    });
    // The weight of the links from each one on, negated so that it ascends.
    rest_.assign(size + 1, 0);
    for (Index j = size - 1; j >= 0; --j) rest_[j] = rest_[j + 1] - star[j].weight;
    for (Index j = 0; j + 1 < size; ++j) {
      const double share = star[j].weight / -rest_[0];
      if (size <= 3) {
        for (Index k = j + 1; k < size; ++k) join(star[j].level, star[k].level, share * star[k].weight);
        continue;
      }
      const double drawn = rest_[j + 1] * (static_cast<double>(random_() >> 11) * 0x1p-53);
      const Index k = std::upper_bound(&rest_[j + 2], &rest_[size], drawn) - rest_.data() - 1;
      join(star[j].level, star[k].level, share * -rest_[j + 1]);
    }
  }

 private:
  /// In its default state, so that results repeat.
  std::mt19937_64 random_;
  Vector rest_;
};

/// Factors the Laplacian of a graph over the levels of some factors, taking a level with few links at each step.
LevelFactor eliminate(const Entries& edges, const std::vector<Other>& factors, ConstVectorView levelWeights,
                      const Context& context) {
  const Index levels = levelWeights.size;
  // Links to eliminated levels stay in `linksOf`, but are not counted in `degrees`.
  std::vector<std::vector<Link>> linksOf(levels);
  std::vector<Index> degrees(levels);
  const auto join = [&](std::int32_t a, std::int32_t b, double weight) {
    if (!(weight > 0)) return;
    linksOf[a].push_back({b, weight});
    linksOf[b].push_back({a, weight});
    ++degrees[a];
    ++degrees[b];
  };
  {
    const sparse::Compressed lower = edges.lowerTriangle(levels, context);
    for (std::int32_t b = 0; b < levels; ++b)
      forEntries(lower, b, [&](Index a, double weight) { join(static_cast<std::int32_t>(a), b, weight); });
  }

  // A lazy minimum-degree queue: a level is queued again only when its degree has changed by a quarter.
  using Turn = std::pair<Index, Index>;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
  std::vector<Index> waitsUnder(levels);
  const auto wait = [&](Index level) { turns.emplace(waitsUnder[level] = degrees[level], level); };
  for (const Other& other : factors) {
    for (Index a = other.first; a < other.first + other.levels; ++a) wait(a);
  }

  LevelFactor factor;
  Cliques cliques;
  LinkSums sums(levels);
  std::vector<Link> star;
  std::vector<std::uint8_t> isGone(levels);
  // An eliminated level passes its weight to its neighbours, so a connected component's last level has the total.
  Vector masses = sparse::snapshot(levelWeights);
  while (!turns.empty()) {
    const auto [degree, level] = turns.top();
    turns.pop();
    if (isGone[level] || degree != waitsUnder[level]) continue;
    if (4 * degrees[level] > 5 * degree) {
      wait(level);
      continue;
    }
    if (factor.order.size() % 1024 == 0) context.checkpoint();
    isGone[level] = 1;
    for (const Link& link : std::exchange(linksOf[level], {})) {
      if (isGone[link.level]) continue;
      sums.add(link.level, link.weight);
      --degrees[link.level];
    }
    sums.take(star);
    const double pivot = usablePivot(totalWeight(star), masses[level]);
    for (const Link& link : star) {
      factor.rows.push_back(link.level);
      factor.values.push_back(-link.weight / pivot);
      masses[link.level] += masses[level] * (link.weight / pivot);
    }
    factor.endColumn(level, pivot);
    cliques.replace(star, join);
    for (const Link& link : star) {
      if (4 * degrees[link.level] < 3 * waitsUnder[link.level]) wait(link.level);
    }
  }
  return factor;
}

/// One factor's block of the Schur complement is the Laplacian that is left once the groups are eliminated.
LevelFactor factorBlock(const GroupedRows& rows, const Other& other, ConstVectorView levelWeights,
                        const Context& context) {
  Entries edges;
  Cliques cliques;
  LinkSums sums(rows.otherLevels);
  std::vector<Link> star;
  for (Index group = 0; group < rows.groups(); ++group) {
    if (group % 4096 == 0) context.checkpoint();
    sums.takeGroup(rows, other, group, star);
    cliques.replace(star, [&](Index a, Index b, double weight) { edges.add(a, b, weight); });
  }
  return eliminate(edges, {other}, levelWeights, context);
}

/// The cross-product of two factors is a Laplacian too, once the second's signs are changed.
LevelFactor factorPair(const GroupedRows& rows, const Other& one, const Other& another, ConstVectorView levelWeights,
                       const Context& context) {
  Entries edges;
  for (Index i = 0; i < rows.rows; ++i) edges.add(one.level(i), another.level(i), rows.weight(i));
  LevelFactor factor = eliminate(edges, {one, another}, levelWeights, context);
  const auto isOfOne = [&](Index level) { return level >= one.first && level < one.first + one.levels; };
  for (std::size_t j = 0; j < factor.order.size(); ++j) {
    for (Index k = factor.starts[j]; k < factor.starts[j + 1]; ++k) {
      if (isOfOne(factor.rows[k]) != isOfOne(factor.order[j])) factor.values[k] = -factor.values[k];
    }
  }
  return factor;
}

}  // namespace

Preconditioner approximateFactors(const GroupedRows& rows, std::vector<Other> factors, ConstVectorView levelWeights,
                                  const Context& context) {
  std::stable_sort(factors.begin(), factors.end(), [](const Other& a, const Other& b) { return a.levels > b.levels; });
  std::vector<std::pair<std::size_t, std::size_t>> pieces;
  for (std::size_t j = 0; j < factors.size(); ++j) {
    pieces.emplace_back(j, j);
    for (std::size_t k = 0; k < j && j < kMaxPairedFactors; ++k) pieces.emplace_back(j, k);
  }
  Preconditioner preconditioner(pieces.size());
  context.parallelFor(sparse::sizeOf(pieces), [&](Index piece) {
    const auto [j, k] = pieces[piece];
    preconditioner[piece] = j == k ? factorBlock(rows, factors[j], levelWeights, context.serial())
                                   : factorPair(rows, factors[j], factors[k], levelWeights, context.serial());
  });
  LevelFactor& diagonal = preconditioner.emplace_back();
  for (const Other& other : rows.others) {
    const auto isSame = [&](const Other& factor) { return factor.first == other.first; };
    if (std::any_of(factors.begin(), factors.end(), isSame)) continue;
    for (Index a = other.first; a < other.first + other.levels; ++a) diagonal.endColumn(a, levelWeights[a]);
  }
  return preconditioner;
}

}  // namespace eigenstat::core::effects
