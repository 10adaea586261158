#include "core/expressions/summaries.h"

#include <cmath>
#include <cstring>
#include <iterator>
#include <limits>

#include "core/runtime/ordered_bits.h"
#include "core/runtime/rounding_error.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {
namespace {

constexpr Index kRowsPerBlock = 1 << 15;

/// The results of summarise(first, count) for fixed blocks of rows, so that merging them in order gives the same bits
/// on any number of threads.
template <class Summarise>
auto summariseBlocks(Index rows, const Context& context, const Summarise& summarise) {
  std::vector<decltype(summarise(0, 0))> parts(ceilDiv(rows, kRowsPerBlock));
  context.parallelRanges(rows, kRowsPerBlock,
                         [&](Index first, Index count) { parts[first / kRowsPerBlock] = summarise(first, count); });
  return parts;
}

struct Sum {
  void add(double term, double error = 0) {
    lost += error + roundingError(total, term);
    total += term;
  }
  void add(const Sum& other) { add(other.total, other.lost); }
  double value() const { return std::isfinite(total) ? total + lost : total; }

  double total = 0;
  double lost = 0;
};

using TwoSums = std::pair<Sum, Sum>;

/// The values of the two sums that addRow(row, first, second) adds to.
template <class AddRow>
std::pair<double, double> sumRows(Index rows, const Context& context, const AddRow& addRow) {
  const auto sumBlock = [&](Index first, Index count) {
    TwoSums sums;
    for (Index row = first; row < first + count; ++row) addRow(row, sums.first, sums.second);
    return sums;
  };
  TwoSums whole;
  for (const TwoSums& part : summariseBlocks(rows, context, sumBlock)) {
    whole.first.add(part.first);
    whole.second.add(part.second);
  }
  return {whole.first.value(), whole.second.value()};
}

struct ColumnTally {
  double count = 0;
  double total = 0;
  double lost = 0;
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();
  double center = 0;
};

void merge(ColumnTally& tally, double count, double total, double lost, double least, double most) {
  tally.count += count;
  tally.lost += lost + roundingError(tally.total, total);
  tally.total += total;
  tally.least = std::min(tally.least, least);
  tally.most = std::max(tally.most, most);
}

ColumnTally tallyOnce(ConstVectorView values, const Context& context) {
  const auto tallyBlock = [&](Index first, Index count) {
    ColumnTally part;
    for (const double value : values.segment(first, count)) {
      if (!std::isnan(value)) merge(part, 1, value, 0, value, value);
    }
    return part;
  };
  ColumnTally tally;
  for (const ColumnTally& part : summariseBlocks(values.size, context, tallyBlock)) {
    merge(tally, part.count, part.total, part.lost, part.least, part.most);
  }
  tally.center = Sum{tally.total, tally.lost}.value() / tally.count;
  return tally;
}

/// Puts the elements of `ranks`, which ascend and lie in [first, end), where sorting would.
void placeRanks(double* values, Index first, Index end, ConstIndexView ranks, const Context& context) {
  if (ranks.size == 0) return;
  context.checkpoint();
  const Index middle = ranks[ranks.size / 2];
  // A quantile needs two adjacent ranks, so the second is often just the minimum or maximum of a range.
  if (middle == first) {
    std::iter_swap(values + middle, std::min_element(values + first, values + end));
  } else if (middle == end - 1) {
    std::iter_swap(values + middle, std::max_element(values + first, values + end));
  } else {
    std::nth_element(values + first, values + middle, values + end);
  }
  const auto [equal, greater] = std::equal_range(ranks.begin(), ranks.end(), middle);
  placeRanks(values, first, middle, ranks.head(equal - ranks.begin()), context);
  placeRanks(values, middle + 1, end, ranks.from(greater - ranks.begin()), context);
}

/// Moves the values that can hold one of `ranks` to the front, and gives their number and the ranks among them.
/// Counting values into buckets takes no branch, and so is several times as fast as partitioning them.
std::pair<Index, Indices> narrowToRanks(VectorView values, const Buckets& buckets, ConstIndexView ranks) {
  std::vector<Index> sizes(buckets.count());
  for (const double value : values) ++sizes[buckets.of(value)];
  std::vector<std::uint8_t> isWanted(sizes.size());
  Indices narrowed;
  for (Index bucket = 0, k = 0, end = 0, skipped = 0; k < ranks.size; ++bucket) {
    for (end += sizes[bucket]; k < ranks.size && ranks[k] < end; ++k) {
      isWanted[bucket] = 1;
      narrowed.push_back(static_cast<std::int32_t>(ranks[k] - skipped));
    }
    if (!isWanted[bucket]) skipped += sizes[bucket];
  }
  Index count = 0;
  for (const double value : values) {
    values[count] = value;
    count += isWanted[buckets.of(value)];
  }
  return {count, std::move(narrowed)};
}

Vector distinctInBlock(ConstVectorView values) {
  // A hash table of the first values. Most columns have few, and then little is left to sort.
  const int hashBits = values.size > 256 ? 14 : 6;
  Vector table(std::size_t{1} << hashBits, std::numeric_limits<double>::quiet_NaN());
  Vector found;
  for (const double given : values) {
    if (std::isnan(given)) continue;
    const double value = given + 0.0;  // −0 is 0.
    std::uint64_t bits;
    std::memcpy(&bits, &value, sizeof bits);
    std::size_t slot = ((bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15u) >> (64 - hashBits);
    while (table[slot] != value && !std::isnan(table[slot])) slot = (slot + 1) & (table.size() - 1);
    if (table[slot] == value) continue;
    if (found.size() < table.size() / 2) table[slot] = value;
    found.push_back(value);
  }
  std::sort(found.begin(), found.end());
  return Vector(found.begin(), std::unique(found.begin(), found.end()));
}

bool hasMoreDistinctValues(ConstVectorView x, Index count, const Context& context) {
  Vector seen;
  for (Index i = 0; i < x.size && static_cast<Index>(seen.size()) <= count; ++i) {
    if (i % kRowsPerBlock == 0) context.checkpoint();
    if (std::find(seen.begin(), seen.end(), x[i]) == seen.end()) seen.push_back(x[i]);
  }
  return static_cast<Index>(seen.size()) > count;
}

}  // namespace

void tallyColumn(ConstVectorView values, VectorView out, const Context& context) {
  expectSize(out, 8);
  const ColumnTally tally = tallyOnce(values, context.part(0, 0.5));
  const double center = tally.center;
  const auto [rest, squares] = sumRows(values.size, context.part(0.5, 1), [&](Index row, Sum& gaps, Sum& squaredGaps) {
    const double value = values[row];
    if (std::isnan(value)) return;
    gaps.add(value - center, roundingError(value, -center));
    squaredGaps.add((value - center) * (value - center));
  });
  const double members[] = {tally.count, tally.total, tally.lost,         tally.least,
                            tally.most,  center,      rest / tally.count, squares};
  std::copy(std::begin(members), std::end(members), out.begin());
}

void selectRanks(ConstVectorView values, ConstIndexView ranks, VectorView out, const Context& context) {
  expectSize(out, ranks.size);
  const Indices wanted(ranks.begin(), ranks.end());
  expect(std::is_sorted(wanted.begin(), wanted.end()), "ascending ranks");
  const Workspace present(values.size, 1);
  Index count = 0;
  double least = std::numeric_limits<double>::infinity();
  double most = -least;
  for (const double value : values) {
    present.data[count] = value;
    count += !std::isnan(value);
    least = std::min(least, value);
    most = std::max(most, value);
  }
  expectIndices(wanted, count);
  if (count == 0) return;
  constexpr Index kMaxBuckets = 1 << 16;
  const Buckets buckets(orderedBits(least), orderedBits(most), std::min(count / 8 + 2, kMaxBuckets));
  const auto [left, narrowed] = narrowToRanks({present.data, count}, buckets, wanted);
  placeRanks(present.data, 0, left, narrowed, context);
  for (Index k = 0; k < ranks.size; ++k) out[k] = present.data[narrowed[k]];
}

Index distinctValues(ConstVectorView values, VectorView out, const Context& context) {
  expectSize(out, values.size);
  std::vector<Vector> parts = summariseBlocks(values.size, context.part(0, 0.5), [&](Index first, Index count) {
    return distinctInBlock(values.segment(first, count));
  });
  const Index count = static_cast<Index>(parts.size());
  for (Index reach = 1; reach < count; reach *= 2) {
    context.quiet().parallelFor(ceilDiv(count - reach, 2 * reach), [&](Index pair) {
      const Vector a = std::move(parts[2 * pair * reach]);
      const Vector b = std::move(parts[(2 * pair + 1) * reach]);
      Vector both;
      both.reserve(a.size() + b.size());
      std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
      parts[2 * pair * reach] = std::move(both);
    });
  }
  return count == 0 ? 0 : std::copy(parts[0].begin(), parts[0].end(), out.begin()) - out.begin();
}

Index learnRecurrence(ConstVectorView x, VectorView alpha, VectorView norm2, const Context& context) {
  const Index degree = alpha.size;
  expectSize(norm2, degree + 1);
  if (!hasMoreDistinctValues(x, degree, context)) return 0;
  const double center = tallyOnce(x, context.quiet()).center;
  // p[k] is in column k % 2, where it replaces p[k − 2].
  const Workspace p(x.size, 2);
  for (Index k = 0; k <= degree; ++k) {
    const double shift = k > 0 ? alpha[k - 1] : 0;
    const double ratio = k > 1 ? norm2[k - 1] / norm2[k - 2] : 0;
    const VectorView current = p.col(k % 2);
    const VectorView previous = p.col(1 - k % 2);
    const auto [norm, moment] = sumRows(x.size, context.quiet(), [&](Index row, Sum& squares, Sum& moments) {
      const double value = k == 0 ? 1 : (x[row] - shift) * previous[row] - (k > 1 ? ratio * current[row] : 0);
      current[row] = value;
      squares.add(value * value);
      moments.add((x[row] - center) * value * value);
    });
    norm2[k] = norm;
    if (k < degree) alpha[k] = center + moment / norm;
  }
  return degree;
}

}  // namespace eigenstat::core
