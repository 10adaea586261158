#include "core/multivariate/ranks.h"

#include <cmath>

namespace eigenstat::core {
namespace {

struct Entry {
  double value;
  Index row;
};

bool byValue(const Entry& a, const Entry& b) { return a.value < b.value; }

/// Halves a long run before it sorts, so that a job can stop between the pieces.
void sortEntries(Span<Entry> entries, const Context& context) {
  constexpr Index kLongestSort = 1 << 18;
  context.checkpoint();
  if (entries.size <= kLongestSort) return std::sort(entries.begin(), entries.end(), byValue);
  const Index half = entries.size / 2;
  sortEntries(entries.head(half), context);
  sortEntries(entries.from(half), context);
  std::inplace_merge(entries.begin(), entries.begin() + half, entries.end(), byValue);
}

/// The mean of the ranks of `count` equal values that follow `before` smaller ones.
double sharedRank(Index before, Index count) { return static_cast<double>(2 * before + count + 1) / 2; }

void rankInPlace(VectorView cells, const Context& context) {
  std::vector<Entry> present;
  present.reserve(cells.size);
  for (Index i = 0; i < cells.size; ++i) {
    if (!std::isnan(cells[i])) present.push_back({cells[i], i});
  }
  const Span<Entry> entries(present);
  sortEntries(entries, context);
  for (Index first = 0, end = 0; first < entries.size; first = end) {
    while (end < entries.size && entries[end].value == entries[first].value) ++end;
    for (Index k = first; k < end; ++k) cells[entries[k].row] = sharedRank(first, end - first);
  }
}

}  // namespace

void rankColumnsInPlace(MatrixView x, const Context& context) {
  constexpr double kPassesForSort = 16;
  context.sizedFor(kPassesForSort * passWork(x)).parallelFor(x.cols, [&](Index j) {
    rankInPlace(x.col(j), context.serial());
  });
}

void rerankInPlace(VectorView ranks, Index rows) {
  // The whole part of a rank tells its run of ties from every other. upTo[k] counts the ranks whose whole part is ≤ k.
  Indices upTo(rows + 1);
  for (const double rank : ranks) ++upTo[static_cast<Index>(rank)];
  for (Index k = 1; k <= rows; ++k) upTo[k] += upTo[k - 1];
  for (double& rank : ranks) {
    const auto k = static_cast<Index>(rank);
    rank = sharedRank(upTo[k - 1], upTo[k] - upTo[k - 1]);
  }
}

}  // namespace eigenstat::core
