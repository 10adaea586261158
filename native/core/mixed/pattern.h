#pragma once

#include "core/mixed/random_effects.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/sparse/supernodes.h"

namespace eigenstat::core::mixed {

/// Fixed effects of which a row has only a few, such as the levels of a large factor.
struct SparseColumns {
  Index count = 0;
  Index slots = 0;
  /// `slots` for each sorted row: a column, or −1, and its value.
  Indices columns;
  Vector values;
};

/// Where the system has cells. Grouping 0 is eliminated level by level. The other effects, and then the sparse fixed
/// columns, are the inner ones, and each has a position in the order of their elimination. A level's effects keep
/// their order, side by side.
class Pattern {
 public:
  Pattern(const RandomEffects& effects, const SparseColumns& fixed, const Context& context);

  /// The positions that share a row with a level of grouping 0, in ascending order. Each is one link.
  ConstIndexView linksOf(Index level) const {
    return {links.data() + linkStarts[level], linkStarts[level + 1] - linkStarts[level]};
  }
  /// Calls visit(link) for each link to a position. They lie far apart, so fetch(link) is called for later ones first.
  template <class Fetch, class Visit>
  void forLinksAt(Index position, const Fetch& fetch, const Visit& visit) const {
    constexpr Index kAhead = 12;
    const Index last = sparse::sizeOf(links) - 1;
    for (Index k = linksAt.starts[position]; k < linksAt.starts[position + 1]; ++k) {
      const Index later = linksAt.members[std::min(k + kAhead, last)];
      platform::prefetch(&levelOfLink[linksAt.members[std::min(k + 2 * kAhead, last)]]);
      fetch(later);
      visit(Index{linksAt.members[k]});
    }
  }
  /// The positions that share a row with this one, from the first of its level on.
  ConstIndexView neighboursOf(Index position) const {
    return {neighbours.data() + neighbourStarts[position], neighbourStarts[position + 1] - neighbourStarts[position]};
  }

  /// The number of inner effects.
  Index size = 0;
  /// Its `order` has the inner effect at each position.
  sparse::Supernodes<sparse::Owned> nodes;
  Indices positionOf;
  /// For each position, its grouping, or −1 for a fixed column; and the first position of its level.
  Indices groupingAt;
  Indices blockAt;

  Indices linkStarts;
  Indices links;
  Indices levelOfLink;
  sparse::Groups linksAt{{}, 0};

  /// The inner cells of each sorted row: their number, and for each its link, or −1, and its value.
  Index rowWidth = 0;
  Indices cellLinks;
  Vector cellValues;
  sparse::Groups cellsAt{{}, 0};

  Indices neighbourStarts;
  Indices neighbours;

 private:
  void findLinks(const RandomEffects& effects, const Indices& cells, const Context& context);
  /// Which inner effects meet once grouping 0 is eliminated. Absent where that is most of them.
  std::optional<sparse::Compressed> graph(Index fixedCount, const Context& context) const;
  void chooseOrder(const RandomEffects& effects, Index fixedCount, const Context& context);
  void findNeighbours(const Indices& cells, const Context& context);
};

}  // namespace eigenstat::core::mixed
