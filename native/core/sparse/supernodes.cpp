// After Ashcraft and Grimes, "The influence of relaxed supernode partitions on the multifrontal method" (1989).
#include "core/sparse/supernodes.h"

#include <numeric>

#include "core/sparse/elimination.h"

namespace eigenstat::core::sparse {
namespace {

/// The limit on a panel's width, since its unused upper triangle grows with the square of that.
constexpr Index kMaxWidth = 1024;

/// Whether a panel this wide may hold this fraction of explicit zeros, in return for fewer and larger dense steps.
bool isWorthJoining(Index width, double zeros) {
  return width <= kMaxWidth && (width <= 3 || zeros <= (width <= 16 ? 0.3 : width <= 48 ? 0.1 : 0.03));
}

/// The first column of each node, and then the end of the last.
Indices groupColumns(const Indices& parent, const Indices& counts) {
  const Index size = sizeOf(parent);
  Indices firsts;
  double entries = 0;
  for (Index first = 0, end = 1; first < size; first = end++) {
    // Find the next run of columns with the same pattern. It is merged into the previous node whole, or not at all.
    double own = counts[first];
    for (; end < size && end - first < kMaxWidth && parent[end - 1] == end && counts[end - 1] == counts[end] + 1; ++end)
      own += counts[end];
    if (first > 0 && parent[first - 1] == first) {
      const Index width = end - firsts.back();
      const double cells = static_cast<double>(width) * (counts[end - 1] + static_cast<double>(width - 1) / 2);
      if (isWorthJoining(width, 1 - (entries + own) / cells)) {
        entries += own;
        continue;
      }
    }
    firsts.push_back(static_cast<Int>(first));
    entries = own;
  }
  firsts.push_back(static_cast<Int>(size));
  return firsts;
}

Indices nodeOfEachColumn(const Indices& firstColumns) {
  Indices nodes(firstColumns.back());
  for (Int s = 0; s + 1 < sizeOf(firstColumns); ++s) {
    std::fill(nodes.begin() + firstColumns[s], nodes.begin() + firstColumns[s + 1], s);
  }
  return nodes;
}

/// Row by row, so that each node's rows come out in order.
void listRows(const Compressed& pattern, const EliminationTree& tree, Supernodes<Owned>& nodes) {
  const Indices nodeOf = nodeOfEachColumn(nodes.firstColumns);
  Indices next = nodes.rowStarts;
  Indices latestRow(next.size(), -1);
  nodes.rows = filled<Int>(nodes.rowStarts.back());
  for (Int row = 0; row < pattern.cols; ++row) {
    latestRow[nodeOf[row]] = row;
    forEntries(pattern, tree.order[row], [&](Index j, double) {
      if (tree.position[j] > row) return;
      for (Int s = nodeOf[tree.position[j]]; latestRow[s] != row;
           s = nodeOf[tree.parent[nodes.firstColumns[s + 1] - 1]]) {
        latestRow[s] = row;
        nodes.rows[next[s]++] = row;
      }
    });
  }
}

double workOf(const Node& node) {
  const auto height = static_cast<double>(node.height());
  return (static_cast<double>(node.width) + 20) * height * height + 2000;
}

}  // namespace

Supernodes<Owned> findSupernodes(const Compressed& pattern, const Indices& fillReducing) {
  const EliminationTree tree(pattern, fillReducing);
  const Indices counts = tree.columnCounts(pattern);
  Supernodes<Owned> nodes{0, tree.order, groupColumns(tree.parent, counts), {0}, {}};
  for (Index s = 0; s + 1 < sizeOf(nodes.firstColumns); ++s) {
    const Index width = nodes.firstColumns[s + 1] - nodes.firstColumns[s];
    const Int below = counts[nodes.firstColumns[s + 1] - 1] - 1;
    nodes.cells += width * (width + below);
    nodes.rowStarts.push_back(below);
  }
  requireRoomFor(nodes.cells, "the factor of $a");
  std::partial_sum(nodes.rowStarts.begin(), nodes.rowStarts.end(), nodes.rowStarts.begin());
  listRows(pattern, tree, nodes);
  return nodes;
}

Forest::Forest(const Supernodes<Borrowed>& given, Index size)
    : columns(given.order, size),
      firstColumns_(snapshot(given.firstColumns)),
      rowStarts_(snapshot(given.rowStarts)),
      rows_(snapshot(given.rows)),
      offsets_(firstColumns_.size()) {
  const auto runsTo = [](const Indices& starts, Index end) {
    return !starts.empty() && starts.front() == 0 && starts.back() == end &&
           std::is_sorted(starts.begin(), starts.end());
  };
  expect(runsTo(firstColumns_, size) && runsTo(rowStarts_, sizeOf(rows_)) && rowStarts_.size() == firstColumns_.size(),
         "supernodes that cover the matrix");
  for (Index s = 0; s < count(); ++s) {
    const Node node = (*this)[s];
    bool isSound = node.width > 0;
    Index previous = node.first + node.width - 1;
    for (const Index row : node.below) isSound &= std::exchange(previous, row) < row;
    expect(isSound && previous < size, "supernodes with ascending rows");
    offsets_[s + 1] = offsets_[s] + node.width * node.height();
  }
  expect(offsets_.back() == given.cells, "supernodes that fill their cells");
}

Indices Forest::findParents() const {
  const Indices nodeOf = nodeOfEachColumn(firstColumns_);
  Indices parents(count());
  for (Index s = 0; s < count(); ++s) parents[s] = (*this)[s].below.size > 0 ? nodeOf[(*this)[s].below[0]] : -1;
  return parents;
}

Groups Forest::divide(const Indices& parents) const {
  constexpr double kParts = 64;
  Vector subtreeWork(count());
  double total = 0;
  for (Index s = 0; s < count(); ++s) {
    total += workOf((*this)[s]);
    subtreeWork[s] += workOf((*this)[s]);
    if (parents[s] >= 0) subtreeWork[parents[s]] += subtreeWork[s];
  }

  Indices partOf(count());
  Vector partWork{0, 0};
  for (Index s = count() - 1; s >= 0; --s) {
    if (parents[s] >= 0 && partOf[parents[s]] > 0) {
      partOf[s] = partOf[parents[s]];
    } else if (subtreeWork[s] <= 4 * total / kParts) {
      if (partWork.back() > total / kParts) partWork.push_back(0);
      partOf[s] = static_cast<Int>(partWork.size() - 1);
    }
    partWork[partOf[s]] += workOf((*this)[s]);
  }
  return {partOf, sizeOf(partWork)};
}

void Forest::climb(const Task& task, const Context& context) const {
  const Indices parents = findParents();
  const Groups children(parents, count());
  const Groups parts = divide(parents);
  double total = 0;
  for (Index s = 0; s < count(); ++s) total += workOf((*this)[s]);
  double ofTop = 0;
  for (const Index s : parts[0]) ofTop += workOf((*this)[s]);

  double done = 1 - ofTop / total;
  context.part(0, done).sizedFor(total / 4).parallelFor(parts.count() - 1, [&](Index part) {
    const Context serial = context.serial();
    for (const Index s : parts[part + 1]) {
      serial.checkpoint();
      task(s, children[s], serial);
    }
  });
  for (const Index s : parts[0]) {
    const double work = workOf((*this)[s]);
    context.checkpoint(done);
    task(s, children[s], context.part(done, done + work / total).sizedFor(work / 4));
    done += work / total;
  }
}

Index placeOf(const Node& node, Index row) {
  if (row >= node.first && row < node.first + node.width) return row - node.first;
  const Int* const found = std::lower_bound(node.below.begin(), node.below.end(), row);
  expect(found != node.below.end() && *found == row, "the pattern that was analysed");
  return node.width + (found - node.below.begin());
}

void locate(const Node& node, ConstIndexView rows, Int* places) {
  const Int* next = node.below.begin();
  for (const Index row : rows) {
    if (row >= node.first && row < node.first + node.width) {
      *places++ = static_cast<Int>(row - node.first);
      continue;
    }
    if (next == node.below.end() || *next != row) next = std::lower_bound(next, node.below.end(), row);
    expect(next != node.below.end() && *next == row, "the pattern that was analysed");
    *places++ = static_cast<Int>(node.width + (next++ - node.below.begin()));
  }
}

}  // namespace eigenstat::core::sparse
