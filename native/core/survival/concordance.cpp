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

  /// The weight below `rank` less that above it, of a `total`.
  double balance(Index rank, double total) const { return below(rank) + below(rank + 1) - total; }

 private:
  static constexpr Index kBits = 4;
  static constexpr Index kChildren = 1 << kBits;

  double below(Index rank) const {
    double sum = 0;
    for (Index level = 0; level < levels_; ++level, rank >>= kBits) sum += sums_.data[starts_[level] + rank];
    return sum;
  }

  Index levels_ = 0;
  std::array<Index, 64 / kBits> starts_{};
  std::array<double, 2 * kChildren> ramp_{};
  Workspace sums_;
};

/// Equal values share a rank, and a stratum's ranks lie among its positions.
Indices ranksInStrata(ConstIndexView ends, ConstVectorView eta, const Context& context) {
  struct Latest {
    std::int32_t rank;
    double value;
  };
  Indices ranks(eta.size);
  std::vector<Latest> latest;
  for (Index s = 0; s < ends.size; ++s) {
    latest.push_back({static_cast<std::int32_t>(beginOf(ends, s) - 1), kNaN});
    std::fill(ranks.begin() + beginOf(ends, s), ranks.begin() + ends[s], static_cast<std::int32_t>(s));
  }
  const std::vector<Tagged> sorted = sortedRows(eta, context);
  if (sorted.size() < ranks.size()) throw Error(kNotFinite, "expected a finite linear predictor");
  for (const auto& [value, i] : sorted) {
    Latest& own = latest[ends.size > 1 ? ranks[i] : 0];
    if (value != own.value) own = {own.rank + 1, value};
    ranks[i] = own.rank;
  }
  return ranks;
}

/// One pass over the strata. They are taken from the last, so that the ranks left in the tree lie above any that
/// follow.
class Sweep {
 public:
  /// @param pairs For each row, takes the concordant less the discordant weight, and the weight that can be compared.
  Sweep(const CoxTimes& rows, const Indices& ranks, MatrixView pairs, const Context& context)
      : rows_(rows), ranks_(ranks), pairs_(pairs), context_(context), tree_(rows.stop.size) {
    fill(pairs, 0);
  }

  /// Each event against the rows that outlast it.
  void ofEvents(Index begin, Index end) {
    total_ = 0;
    for (Index last = end, first = end, leaving = end - 1; last > begin; last = first) {
      const double time = rows_.stop[last - 1];
      for (--first; first > begin && rows_.stop[first - 1] == time;) --first;
      for (; rows_.start && leaving >= begin && startAt(leaving) >= time; --leaving) add((*rows_.byStart)[leaving], -1);
      split(first, last);
      forEach(others_, [&](Index i) { add(i, 1); });
      forEach(events_, [&](Index i) { count(i, 1, 1); });
      forEach(events_, [&](Index i) { add(i, 1); });
    }
  }

  /// Each row against the events that it outlasts: those so far, less those before its start.
  void ofSurvivors(Index begin, Index end) {
    total_ = 0;
    for (Index first = begin, last = begin, entering = begin; first < end; first = last) {
      const double time = rows_.stop[first];
      for (++last; last < end && rows_.stop[last] == time;) ++last;
      for (; rows_.start && entering < end && startAt(entering) < time; ++entering)
        count((*rows_.byStart)[entering], 1, -1);
      split(first, last);
      forEach(events_, [&](Index i) { count(i, -1, 1); });
      forEach(events_, [&](Index i) { add(i, 1); });
      forEach(others_, [&](Index i) { count(i, -1, 1); });
    }
  }

 private:
  double startAt(Index k) const { return (*rows_.start)[(*rows_.byStart)[k]]; }

  /// Sorts one time's rows into events and others, without a branch that could not be predicted.
  void split(Index first, Index last) {
    const Index size = last - first;
    if (static_cast<Index>(room_.size()) < size) room_.resize(size);
    Index events = 0;
    for (Index k = 0; k < size; ++k) {
      room_[events] = room_[size - 1 - (k - events)] = static_cast<std::int32_t>(first + k);
      events += rows_.isEvent(first + k);
    }
    events_ = {room_.data(), events};
    others_ = {room_.data() + events, size - events};
    if (last % kCheckpointStep < size) context_.checkpoint();
    for (const Index near : {first - kLookAhead, last + kLookAhead}) {
      if (near >= 0 && near < pairs_.cols) tree_.prepare(ranks_[near]);
    }
  }

  template <class Visit>
  void forEach(ConstIndexView some, const Visit& visit) {
    for (Index k = 0; k < some.size; ++k) {
      if ((k + 1) % kCheckpointStep == 0) context_.checkpoint();
      if (k + kLookAhead < some.size) tree_.prepare(ranks_[some[k + kLookAhead]]);
      visit(Index{some[k]});
    }
  }

  void add(Index i, double sign) {
    tree_.add(ranks_[i], sign * rows_.weight(i));
    total_ += sign * rows_.weight(i);
  }

  void count(Index i, double balanceSign, double totalSign) {
    pairs_(0, i) += balanceSign * tree_.balance(ranks_[i], total_);
    pairs_(1, i) += totalSign * total_;
  }

  const CoxTimes& rows_;
  const Indices& ranks_;
  const MatrixView pairs_;
  const Context context_;
  RankTree tree_;
  double total_ = 0;
  Indices room_;
  ConstIndexView events_;
  ConstIndexView others_;
};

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
  const Indices ranks = ranksInStrata(rows.ends, eta, context.part(0, 0.5));
  const Workspace ofEvents(2, count), ofSurvivors(2, count);
  context.part(0.5, 1).sizedFor(productWork(count, 1, 50)).parallelFor(2, [&](Index side) {
    Sweep sweep(rows, ranks, side == 0 ? ofEvents : ofSurvivors, context.serial());
    for (Index s = rows.ends.size - 1; s >= 0; --s)
      (sweep.*(side == 0 ? &Sweep::ofEvents : &Sweep::ofSurvivors))(beginOf(rows.ends, s), rows.ends[s]);
  });

  double balance = 0, total = 0;
  for (Index i = 0; i < count; ++i) {
    balance += rows.weight(i) * ofEvents(0, i);
    total += rows.weight(i) * ofEvents(1, i);
  }
  if (!(total > 0)) return {kNaN, kNaN};
  const double somers = balance / total;
  double variance = 0;
  Vector ofClusters(clusters ? count : 0);
  for (Index i = 0; i < count; ++i) {
    const double surplus = ofEvents(0, i) + ofSurvivors(0, i) - somers * (ofEvents(1, i) + ofSurvivors(1, i));
    const double influence = rows.weight(i) * surplus / (2 * total);
    if (clusters) {
      ofClusters[(*clusters)[order[i]]] += influence;
    } else {
      variance += influence * influence;
    }
  }
  return {(1 + somers) / 2, std::sqrt(variance + dot(ofClusters, ofClusters))};
}

}  // namespace eigenstat::core
