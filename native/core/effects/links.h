#pragma once

#include "core/effects/effects.h"
#include "core/sparse/assemble.h"

// How the rows link the levels of the other factors.
namespace eigenstat::core::effects {

/// A level, and the weight of its link to something.
struct Link {
  std::int32_t level;
  double weight;
};

/// Adds up the weights of links to the same level.
class LinkSums {
 public:
  explicit LinkSums(Index levels) : places_(levels, -1) {}

  void add(Index level, double weight) {
    std::int32_t& place = places_[level];
    if (place < 0) {
      place = static_cast<std::int32_t>(links_.size());
      links_.push_back({static_cast<std::int32_t>(level), 0});
    }
    links_[place].weight += weight;
  }

  /// Moves the sums to `links`, in the order in which their levels came, and starts again.
  void take(std::vector<Link>& links) {
    for (const Link& link : links_) places_[link.level] = -1;
    links.swap(links_);
    links_.clear();
  }

  /// The same for the levels of one factor in the rows of a group. Rows without weight link nothing.
  void takeGroup(const GroupedRows& rows, const Other& other, Index group, std::vector<Link>& links) {
    for (Index i = rows.starts[group]; i < rows.starts[group + 1]; ++i) {
      if (rows.weight(i) > 0) add(other.level(i), rows.weight(i));
    }
    take(links);
  }

 private:
  Indices places_;
  std::vector<Link> links_;
};

inline double totalWeight(const std::vector<Link>& links) {
  double total = 0;
  for (const Link& link : links) total += link.weight;
  return total;
}

/// Entries of a symmetric matrix over the levels. Those of one cell are added up.
class Entries {
 public:
  void add(Index a, Index b, double value) {
    rows_.push_back(static_cast<std::int32_t>(std::max(a, b)));
    cols_.push_back(static_cast<std::int32_t>(std::min(a, b)));
    values_.push_back(value);
  }
  Index size() const { return sparse::sizeOf(values_); }
  sparse::Compressed lowerTriangle(Index levels, const Context& context) const {
    return sparse::fromTriplets(levels, levels, rows_, cols_, values_, context);
  }

 private:
  Indices rows_;
  Indices cols_;
  Vector values_;
};

}  // namespace eigenstat::core::effects
