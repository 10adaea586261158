#include "core/survival/concordance.h"

#include <array>
#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/stats/sorting.h"

namespace eigenstat::core {
namespace {

using namespace simd;

constexpr Index kCheckpointStep = 1 << 14;
constexpr Index kLookAhead = 12;

/// Weights by rank. It does a Fenwick tree's job with 16 children to a node, each holding the sum of those before it,
/// so that a change is a few packets and no step depends on a branch.
class RankTree {
 public:
  explicit RankTree(Index ranks) {
    Index size = 0;
    for (Index top = ranks; top > 0; top >>= kBits) {
      starts_[levels_++] = size;
      size += roundUp(top + 1, kChildren);
    }
    sums_ = Workspace(size, 1);
    fill(sums_, 0);
    std::fill(ramp_.begin() + kChildren, ramp_.end(), 1);
  }

  void prepare(Index rank) const {
    const double* const node = sums_.data + (rank & -kChildren);
    platform::prefetch(node);
    platform::prefetch(node + kChildren / 2);
  }

  void add(Index rank, double weight) {
    for (Index level = 0; level < levels_; ++level, rank >>= kBits) {
      double* const node = sums_.data + starts_[level] + (rank & -kChildren);
      addPadded(weight, &ramp_[kChildren - 1 - (rank & (kChildren - 1))], kChildren, node);
    }
  }

  double below(Index rank) const {
    double sum = 0;
    for (Index level = 0; level < levels_; ++level, rank >>= kBits) sum += sums_.data[starts_[level] + rank];
    return sum;
  }

 private:
  static constexpr Index kBits = 4;
  static constexpr Index kChildren = 1 << kBits;

  Index levels_ = 0;
  std::array<Index, 64 / kBits> starts_{};
  std::array<double, 2 * kChildren> ramp_{};
  Workspace sums_;
};

/// The times of events are ranked through all the strata. A row outlasts the events from `first` to before `end`, and
/// its own event, if it has one, is at `end`.
struct Outlasted {
  std::uint32_t first;
  std::uint32_t end : 31;
  std::uint32_t isEvent : 1;
};

/// Writes that for each row, and gives the number of times.
Index rankTimes(const CoxTimes& rows, Span<Outlasted> outlasted) {
  Vector times;
  for (Index s = 0; s < rows.ends.size; ++s) {
    const Index begin = beginOf(rows.ends, s), end = rows.ends[s];
    const auto base = static_cast<std::uint32_t>(times.size());
    for (Index first = begin, last = begin; first < end; first = last) {
      bool hasEvent = false;
      do hasEvent |= rows.isEvent(last++);
      while (last < end && rows.stop[last] == rows.stop[first]);
      if (hasEvent) times.push_back(rows.stop[first]);
      for (Index i = first; i < last; ++i) {
        const std::uint32_t isEvent = rows.isEvent(i);
        outlasted[i] = {base, static_cast<std::uint32_t>(times.size()) - isEvent, isEvent};
      }
    }
    std::uint32_t next = base;
    for (Index k = begin; rows.start && k < end; ++k) {
      const Index i = (*rows.byStart)[k];
      while (next < times.size() && times[next] <= (*rows.start)[i]) ++next;
      outlasted[i].first = next;
    }
  }
  return static_cast<Index>(times.size());
}

/// Of the rows added so far, the weight of those that outlast a row's event.
struct Outlasting {
  void add(Outlasted row, double weight) {
    // Most rows begin at the first time, and for those a number does the tree's job.
    if (row.first == 0) {
      fromFirst += weight;
    } else {
      tree.add(row.first, weight);
    }
    tree.add(row.end, -weight);
  }
  double of(Outlasted row) const { return row.isEvent * (fromFirst + tree.below(Index{row.end} + 1)); }

  RankTree tree;
  double fromFirst = 0;
};

/// Of the rows added so far, the weight of the events that a row outlasts.
struct Earlier {
  void add(Outlasted row, double weight) { tree.add(row.end, row.isEvent * weight); }
  double of(Outlasted row) const { return tree.below(row.end) - (row.first == 0 ? 0 : tree.below(row.first)); }

  RankTree tree;
};

/// Adds the rows to `tally` by ascending risk. For each row, writes what the tally has of the rows of lower risk, with
/// half of those of equal risk. The tree is over the times, so it stays in the cache where many are tied.
template <class Tally>
void sweep(const CoxTimes& rows, Span<const Outlasted> outlasted, const std::vector<Tagged>& byRisk, Tally& tally,
           double* lower, const Context& context) {
  const Index count = outlasted.size;
  for (Index first = 0, last = 0; first < count; first = last) {
    do {
      if (last % kCheckpointStep == 0) context.checkpoint();
      const Index far = byRisk[std::min(last + 2 * kLookAhead, count - 1)].tag;
      platform::prefetch(&outlasted[far]);
      platform::prefetchToWrite(lower + far);
      tally.tree.prepare(outlasted[byRisk[std::min(last + kLookAhead, count - 1)].tag].end);
      const Index i = byRisk[last++].tag;
      lower[i] = tally.of(outlasted[i]);
    } while (last < count && byRisk[last].value == byRisk[first].value);
    for (Index k = first; k < last; ++k) {
      if ((k + 1) % kCheckpointStep == 0) context.checkpoint();
      tally.add(outlasted[byRisk[k].tag], rows.weight(byRisk[k].tag));
    }
    // No row is compared with itself, so one alone has changed nothing that it counts.
    for (Index k = first; last - first > 1 && k < last; ++k) {
      const Index i = byRisk[k].tag;
      lower[i] = (lower[i] + tally.of(outlasted[i])) / 2;
    }
  }
}

}  // namespace

Concordance concordance(CoxTimes rows, ConstVectorView eta, ConstIndexView order,
                        std::optional<ConstIndexView> clusters, const Context& context) {
  rows.check();
  const Index count = rows.stop.size;
  expectSize(eta, count);
  if (clusters) {
    expectSize(order, count);
    expectIndices(order, clusters->size);
    expectIndices(*clusters, count);
  }
  const std::vector<Tagged> byRisk = sortedRows(eta, context.part(0, 0.5));
  if (static_cast<Index>(byRisk.size()) < count) throw Error(kNotFinite, "expected a finite linear predictor");
  static_assert(sizeof(Outlasted) == sizeof(double));
  const Workspace room(count, 1), lower(count, 2);
  const Span<Outlasted> outlasted(reinterpret_cast<Outlasted*>(room.data), count);
  const Index times = rankTimes(rows, outlasted);
  Outlasting outlasting{RankTree(times + 1)};
  Earlier earlier{RankTree(times + 1)};
  context.part(0.5, 1).sizedFor(productWork(count, 1, 50)).parallelFor(2, [&](Index side) {
    if (side == 0) return sweep(rows, outlasted, byRisk, outlasting, lower.at(0, 0), context.serial());
    sweep(rows, outlasted, byRisk, earlier, lower.at(0, 1), context.serial());
  });

  // The tallies now have every row. A pair is discordant where the event has the lower risk.
  Vector eventsBefore(times + 1), outlastingAt(times + 1);
  for (Index k = 0; k <= times; ++k) {
    eventsBefore[k] = earlier.tree.below(k);
    outlastingAt[k] = outlasting.fromFirst + outlasting.tree.below(k + 1);
  }
  const auto eventsOf = [&](Index i) { return eventsBefore[outlasted[i].end] - eventsBefore[outlasted[i].first]; };
  double discordant = 0, total = 0;
  for (Index i = 0; i < count; ++i) {
    discordant += rows.weight(i) * lower(i, 1);
    total += rows.weight(i) * eventsOf(i);
  }
  if (!(total > 0)) return {kNaN, kNaN};
  const double share = 1 - discordant / total;
  double variance = 0;
  Vector ofClusters(clusters ? count : 0);
  for (Index i = 0; i < count; ++i) {
    const double concordant = lower(i, 0) + (eventsOf(i) - lower(i, 1));
    const double compared = outlasted[i].isEvent * outlastingAt[outlasted[i].end] + eventsOf(i);
    const double influence = rows.weight(i) * (concordant - share * compared) / total;
    if (clusters) {
      ofClusters[(*clusters)[order[i]]] += influence;
    } else {
      variance += influence * influence;
    }
  }
  return {share, std::sqrt(variance + dot(ofClusters, ofClusters))};
}

}  // namespace eigenstat::core
