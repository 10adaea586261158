// After Liu, "The role of elimination trees in sparse factorization" (1990), and Gilbert, Ng and Peyton, "An efficient
// algorithm to compute row and column counts for sparse Cholesky factorization" (1994).
#include "core/sparse/elimination.h"

#include "core/dense/copy.h"
#include "core/sparse/assemble.h"

namespace eigenstat::core::sparse {
namespace {

Indices findParents(const Compressed& pattern, const Permutation& given) {
  Indices parent = filled<Int>(pattern.cols, -1);
  Indices shortcut = parent;
  for (Int k = 0; k < pattern.cols; ++k) {
    forEntries(pattern, given.order[k], [&](Index row, double) {
      for (Int node = given.position[row]; node < k;) {
        const Int next = std::exchange(shortcut[node], k);
        if (next < 0) parent[node] = k;
        node = next < 0 ? k : next;
      }
    });
  }
  return parent;
}

/// Each node's place in a postorder that keeps siblings in their order.
Indices postorderPlaces(const Indices& parent) {
  const Index size = sizeOf(parent);
  Indices subtree = filled<Int>(size, 1);
  for (Index j = 0; j < size; ++j) {
    if (parent[j] >= 0) subtree[parent[j]] += subtree[j];
  }
  Indices place(size);
  // The end of the range of places that each node has not yet assigned to its children.
  Indices end(size);
  Int endOfRoots = static_cast<Int>(size);
  for (Index j = size - 1; j >= 0; --j) {
    Int& free = parent[j] < 0 ? endOfRoots : end[parent[j]];
    end[j] = place[j] = free - 1;
    free -= subtree[j];
  }
  return place;
}

Int findRoot(Indices& link, Int node) {
  while (link[node] != node) node = link[node] = link[link[node]];
  return node;
}

}  // namespace

EliminationTree::EliminationTree(const Compressed& pattern, const Indices& fillReducing)
    : order(pattern.cols), position(pattern.cols), parent(pattern.cols) {
  const Indices parentAsGiven = findParents(pattern, Permutation(fillReducing, pattern.cols));
  const Indices place = postorderPlaces(parentAsGiven);
  for (Index k = 0; k < pattern.cols; ++k) {
    order[place[k]] = fillReducing[k];
    position[fillReducing[k]] = place[k];
    parent[place[k]] = parentAsGiven[k] < 0 ? -1 : place[parentAsGiven[k]];
  }
}

Indices EliminationTree::columnCounts(const Compressed& pattern) const {
  // Each row of the factor is a subtree. It gets +1 at each entry of the pattern, −1 where the path from that entry
  // joins the one before, and −1 above its root, so that the sums from the leaves up count it once in each of its
  // columns.
  const Index size = pattern.cols;
  std::vector<Index> counts(size);
  Indices link = identityOrder(size);
  Indices latest = filled<Int>(size, -1);
  for (Int j = 0; j < size; ++j) {
    const auto enter = [&](Int row) {
      ++counts[j];
      if (latest[row] >= 0) --counts[findRoot(link, latest[row])];
      latest[row] = j;
    };
    enter(j);
    forEntries(pattern, order[j], [&](Index i, double) {
      if (position[i] > j) enter(position[i]);
    });
    if (parent[j] < 0) continue;
    counts[parent[j]] += counts[j] - 1;
    link[j] = parent[j];
  }
  return Indices(counts.begin(), counts.end());
}

Compressed normalPattern(const Compressed& a, const Indices& order) {
  // Each row of a is a clique in aᵀa. Linking its columns to the first is enough: eliminating that one fills the rest.
  Indices firstOfRow = filled<Int>(a.rows, -1);
  Indices from;
  Indices to;
  for (const Int j : order) {
    forEntries(a, j, [&](Index i, double) {
      if (firstOfRow[i] < 0) {
        firstOfRow[i] = j;
      } else {
        from.insert(from.end(), {j, firstOfRow[i]});
        to.insert(to.end(), {firstOfRow[i], j});
      }
    });
  }
  const Vector zeros(from.size());
  return fromTriplets(a.cols, a.cols, from, to, zeros, Context());
}

}  // namespace eigenstat::core::sparse
