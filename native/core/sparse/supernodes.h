#pragma once

#include <functional>

#include "core/sparse/compressed.h"
#include "core/sparse/groups.h"

namespace eigenstat::core::sparse {

/// The pattern of a Cholesky factor as supernodes: runs of columns with the same rows, each stored as a dense panel.
/// Node s has the columns from firstColumns[s], and below them the rows from rows[rowStarts[s]]. Both are positions in
/// `order`.
template <template <class> class Array>
struct Supernodes {
  template <class Self>
  static auto members(Self& self) {
    return std::tie(self.cells, self.order, self.firstColumns, self.rowStarts, self.rows);
  }

  /// The total number of cells in all the panels.
  Index cells = 0;
  Array<Int> order;
  Array<Int> firstColumns;
  Array<Int> rowStarts;
  Array<Int> rows;
};

/// The supernodes of a symmetric pattern. Throws ERR_TOO_LARGE if the factor would be too large.
Supernodes<Owned> findSupernodes(const Compressed& pattern, const Indices& fillReducing);

struct Node {
  Index height() const { return width + below.size; }

  Index first;
  Index width;
  ConstIndexView below;
  /// Where its panel starts among the cells.
  Index offset;
};

/// A checked copy of supernodes, as a forest. A node's parent is the node that contains the first of its rows `below`.
class Forest {
 public:
  Forest(const Supernodes<Borrowed>& given, Index size);

  Index count() const { return sizeOf(offsets_) - 1; }
  Node operator[](Index s) const {
    const ConstIndexView below(rows_.data() + rowStarts_[s], rowStarts_[s + 1] - rowStarts_[s]);
    return {firstColumns_[s], firstColumns_[s + 1] - firstColumns_[s], below, offsets_[s]};
  }

  /// −1 for a root.
  Indices findParents() const;

  /// Groups the nodes into parts, independently of the thread count. Part 0 is the top of the tree, and every other
  /// part holds whole subtrees.
  Groups divide(const Indices& parents) const;

  /// Runs on a node, given its children in a fixed order, once they have all run.
  using Task = std::function<void(Index s, ConstIndexView children, const Context& context)>;

  /// Runs `task` on every node, children first: small subtrees in parallel, then each large node with all the threads.
  void climb(const Task& task, const Context& context) const;

  const Permutation columns;

 private:
  const Indices firstColumns_;
  const Indices rowStarts_;
  const Indices rows_;
  std::vector<Index> offsets_;
};

/// Where a row stands in a node's front: its own columns, and then the rows below.
Index placeOf(const Node& node, Index row);

/// The same for each of the ascending `rows`.
void locate(const Node& node, ConstIndexView rows, Int* places);

}  // namespace eigenstat::core::sparse
