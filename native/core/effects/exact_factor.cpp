#include "core/effects/exact_factor.h"

#include "core/effects/links.h"
#include "core/sparse/elimination.h"
#include "core/sparse/ordering.h"
#include "core/sparse/symmetric.h"

namespace eigenstat::core::effects {
namespace {

using sparse::Compressed;

/// For each entry of the budget.
constexpr double kMostOperations = 400;
constexpr double kMostFill = 8;

/// A pivot below this share of its diagonal is rounding, and marks a direction that the rows leave free.
constexpr double kVanishedPivot = 1e-9;

/// Adds what the groups give to the Schur complement. A factor that is constant within a group gets nothing from it.
class Complement {
 public:
  explicit Complement(const GroupedRows& rows)
      : rows_(rows), sums_(rows.otherLevels), links_(rows.others.size()), diagonal_(rows.otherLevels) {}

  /// False where the group would take the entries past `budget`.
  bool add(Index group, Index budget) {
    varying_.clear();
    Index levels = 0;
    for (std::size_t k = 0; k < rows_.others.size(); ++k) {
      if (rows_.others[k].levels <= kFewLevels || isConstant(rows_.others[k], group)) continue;
      sums_.takeGroup(rows_, rows_.others[k], group, links_[k]);
      varying_.push_back(k);
      levels += sparse::sizeOf(links_[k]);
    }
    if (entries_.size() + levels * (levels - 1) / 2 > budget) return false;
    for (std::size_t j = 0; j < varying_.size(); ++j) {
      addWithin(links_[varying_[j]]);
      for (std::size_t k = 0; k < j; ++k) addBetween(varying_[j], varying_[k], group);
    }
    return true;
  }

  Compressed finish(const Context& context) {
    for (Index a = 0; a < rows_.otherLevels; ++a) entries_.add(a, a, diagonal_[a]);
    return sparse::symmetrise(entries_.lowerTriangle(rows_.otherLevels, context));
  }

 private:
  bool isConstant(const Other& other, Index group) const {
    const std::int32_t* const end = other.codes + rows_.starts[group + 1];
    return std::adjacent_find(other.codes + rows_.starts[group], end, std::not_equal_to<>()) == end;
  }

  /// The diagonal is the sum of the links, which spares a subtraction that would cancel.
  void addWithin(const std::vector<Link>& links) {
    const double total = totalWeight(links);
    for (std::size_t j = 0; j < links.size(); ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        const double weight = links[j].weight * (links[k].weight / total);
        entries_.add(links[j].level, links[k].level, -weight);
        diagonal_[links[j].level] += weight;
        diagonal_[links[k].level] += weight;
      }
    }
  }

  void addBetween(std::size_t first, std::size_t second, Index group) {
    const double total = totalWeight(links_[first]);
    for (const Link& a : links_[first]) {
      for (const Link& b : links_[second]) entries_.add(a.level, b.level, -a.weight * (b.weight / total));
    }
    const Other& one = rows_.others[first];
    const Other& another = rows_.others[second];
    double weight = 0;
    for (Index i = rows_.starts[group], last = rows_.starts[group + 1] - 1; i <= last; ++i) {
      weight += rows_.weight(i);
      if (i == last || one.codes[i + 1] != one.codes[i] || another.codes[i + 1] != another.codes[i])
        entries_.add(one.level(i), another.level(i), std::exchange(weight, 0));
    }
  }

  const GroupedRows& rows_;
  LinkSums sums_;
  std::vector<std::vector<Link>> links_;
  std::vector<std::size_t> varying_;
  Entries entries_;
  Vector diagonal_;
};

/// Finds L a row at a time. The sparse module's factorisations refuse a singular matrix, as this one always is. Here a
/// vanished pivot gives way to its level's weight, which leaves the solutions of a consistent system as they were.
LevelFactor factorByRows(const Compressed& a, const sparse::EliminationTree& tree, const Indices& counts,
                         ConstVectorView levelWeights, const Context& context) {
  LevelFactor factor;
  factor.order = tree.order;
  for (const Index count : counts) factor.starts.push_back(factor.starts.back() + count - 1);
  factor.rows.resize(factor.starts.back());
  factor.values.resize(factor.starts.back());
  std::vector<Index> ends(factor.starts.begin(), factor.starts.end() - 1);
  // By level, as the factor's rows are.
  Vector row(a.cols);
  std::vector<Index> lastReached(a.cols, -1);
  std::vector<Index> reached;
  for (Index k = 0; k < a.cols; ++k) {
    if (k % 256 == 0) context.checkpoint();
    const Index level = tree.order[k];
    double diagonal = 0;
    reached.clear();
    forEntries(a, level, [&](Index other, double value) {
      if (other == level) diagonal = value;
      if (tree.position[other] >= k) return;
      row[other] = value;
      for (Index j = tree.position[other]; j < k && lastReached[j] != k; j = tree.parent[j]) {
        lastReached[j] = k;
        reached.push_back(j);
      }
    });
    std::sort(reached.begin(), reached.end());
    double pivot = diagonal;
    for (const Index j : reached) {
      const double known = std::exchange(row[tree.order[j]], 0);
      for (Index e = factor.starts[j]; e < ends[j]; ++e) row[factor.rows[e]] -= factor.values[e] * known;
      factor.rows[ends[j]] = static_cast<std::int32_t>(level);
      factor.values[ends[j]] = known * factor.inversePivots[j];
      pivot -= factor.values[ends[j]++] * known;
    }
    factor.inversePivots.push_back(inverseOf(pivot > kVanishedPivot * diagonal ? pivot : levelWeights[level]));
  }
  return factor;
}

}  // namespace

Preconditioner exactFactor(const GroupedRows& rows, ConstVectorView levelWeights, Index budget,
                           const Context& context) {
  Complement complement(rows);
  for (Index group = 0; group < rows.groups(); ++group) {
    if (group % 4096 == 0) context.checkpoint();
    if (!complement.add(group, budget)) return {};
  }
  const Compressed a = complement.finish(context);
  const sparse::EliminationTree tree(a, sparse::symmetricOrder(a, context));
  const Indices counts = tree.columnCounts(a);
  double fill = 0;
  double operations = 0;
  for (const double count : counts) {
    fill += count - 1;
    operations += count * (count - 1);
  }
  if (fill > kMostFill * static_cast<double>(budget) || operations > kMostOperations * static_cast<double>(budget))
    return {};
  Preconditioner preconditioner;
  preconditioner.push_back(factorByRows(a, tree, counts, levelWeights, context));
  return preconditioner;
}

}  // namespace eigenstat::core::effects
