#include "core/effects/complement.h"

#include "core/effects/links.h"
#include "core/sparse/symmetric.h"

namespace eigenstat::core::effects {
namespace {

using sparse::Compressed;

/// Adds what the groups give to the Schur complement. A factor that is constant within a group gets nothing from it.
class Complement {
 public:
  Complement(const GroupedRows& rows, const std::vector<Other>& factors)
      : rows_(rows), factors_(factors), sums_(rows.otherLevels), links_(factors.size()), diagonal_(rows.otherLevels) {}

  /// False where the group would take the entries past `budget`.
  bool add(Index group, Index budget) {
    varying_.clear();
    Index levels = 0;
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      if (isConstant(factors_[k], group)) continue;
      sums_.takeGroup(rows_, factors_[k], group, links_[k]);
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

  /// Compute the diagonal as the sum of the link weights, which avoids a subtraction that would cancel.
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
    const Other& one = factors_[first];
    const Other& another = factors_[second];
    double weight = 0;
    for (Index i = rows_.starts[group], last = rows_.starts[group + 1] - 1; i <= last; ++i) {
      weight += rows_.weight(i);
      if (i == last || one.codes[i + 1] != one.codes[i] || another.codes[i + 1] != another.codes[i])
        entries_.add(one.level(i), another.level(i), std::exchange(weight, 0));
    }
  }

  const GroupedRows& rows_;
  const std::vector<Other>& factors_;
  LinkSums sums_;
  std::vector<std::vector<Link>> links_;
  std::vector<std::size_t> varying_;
  Entries entries_;
  Vector diagonal_;
};

}  // namespace

std::optional<Compressed> formComplement(const GroupedRows& rows, const std::vector<Other>& factors, Index budget,
                                         const Context& context) {
  Complement complement(rows, factors);
  for (Index group = 0; group < rows.groups(); ++group) {
    if (group % 4096 == 0) context.checkpoint();
    if (!complement.add(group, budget)) return std::nullopt;
  }
  return complement.finish(context);
}

}  // namespace eigenstat::core::effects
