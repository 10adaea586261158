#include "core/survival/cox_tied.h"

#include <atomic>

#include "core/dense/copy.h"
#include "core/survival/cox_hazards.h"

namespace eigenstat::core {
namespace {

using namespace simd;

constexpr Index kTileRows = 64;
/// For each time and place. The moments then take little more than half the memory of the rows, and mostly far less.
constexpr Index kMinRows = 4;
/// Sparse cells are spread over all their places here, which costs too much for a large factor.
constexpr Index kMaxSparsePlaces = 16;

/// The rows whose last time at risk is the same.
struct Leavers {
  ConstIndexView rows;
  /// Whether that is the first time of their stratum.
  bool isFirst = false;
  /// Sums of weight · risk.
  double eventRisk = 0, otherRisk = 0;
  /// Over the events, sums of weight and of weight · η.
  double eventWeight = 0, eventEta = 0;
};

/// One for each time; none unless each time is in exactly one chain, which leads to later times.
std::vector<Leavers> findLeavers(const RiskSets& sets) {
  std::vector<Leavers> leavers;
  for (Index chain = 0, link = 0; chain < sets.chainEnds.size; ++chain) {
    const Index end = sets.chainEnds[chain];
    if (link < end && chain != 2 * static_cast<Index>(leavers.size())) return {};
    for (Index reach = 0; link < end; ++reach) {
      if (static_cast<Index>(leavers.size()) == sets.times()) return {};
      const Index next = std::upper_bound(sets.reaches.data + link, sets.reaches.data + end, reach) - sets.reaches.data;
      leavers.push_back({sets.links.segment(link, next - link), reach == 0});
      link = next;
    }
  }
  return static_cast<Index>(leavers.size()) == sets.times() ? leavers : std::vector<Leavers>();
}

/// Each time's sums of weight · risk · x xᵀ, with those of weight · risk · x in one more column.
class Moments {
 public:
  Moments(Index places, Index times) : cols_(places + 1), all_(places, (2 * cols_ + 1) * times) {}

  MatrixView at(Index k) const { return all_.middleCols(k * (2 * cols_ + 1), 2 * cols_ + 1); }
  MatrixView ofEvents(Index k) const { return at(k).leftCols(cols_); }
  MatrixView ofOthers(Index k) const { return at(k).middleCols(cols_, cols_); }
  /// Of weight · x over the events.
  VectorView observed(Index k) const { return at(k).col(2 * cols_); }

 private:
  const Index cols_;
  const Workspace all_;
};

/// Some rows with all their places: the events, and then the others.
class Tile {
 public:
  explicit Tile(Index places) : cells_(places, kTileRows), weighted_(places, kTileRows) {}

  /// False where a risk would need a shift.
  bool read(const CoxRows& rows, const RiskSets& sets, std::optional<ConstVectorView> offset, const Vector& placed,
            ConstIndexView some) {
    const Index width = rows.dense.rows, places = cells_.rows;
    const double* const parameters = placed.data();
    Index events = 0;
    for (Index k = 0; k < some.size; ++k) {
      const Index i = some[k];
      const Index isEvent = sets.observed[i] != 0;
      // Without a branch, which could not be predicted.
      const Index to = events + (1 - isEvent) * (some.size - 1 - k);
      events += isEvent;
      const double* const row = rows.dense.data + i * rows.dense.colStride;
      double* const copy = cells_.data + to * places;
      fetchAhead(row, width);
      Packet sums = broadcast(0);
      for (Index j = 0; j < width; j += kLanes) {
        const Packet cells = load(row + j);
        store(copy + j, cells);
        sums = pmadd(cells, load(parameters + j), sums);
      }
      double eta = sumOf(sums);
      if (places > width) {
        std::fill(copy + width, copy + places, 0);
        rows.forEachCell(i, [&](Index place, double value) {
          copy[place] += value;
          eta += value * parameters[place];
        });
      }
      eta_[to] = offset ? eta + (*offset)[i] : eta;
      weights_[to] = sets.weight(i);
    }
    count_ = some.size;
    events_ = events;
    Packet largest = broadcast(0);
    for (Index k = 0; k < count_; k += kLanes) {
      largest = pmax(largest, pabs<Packet>(load(eta_ + k)));
      store(risks_ + k, load(weights_ + k) * pexp<Packet>(load(eta_ + k)));
    }
    return shiftOf(maxOf(largest)) == 0;
  }

  void addTo(Leavers& leavers, const Moments& moments, Index time, const Context& context) const {
    leavers.eventRisk += addRange(0, events_, moments.ofEvents(time), context);
    leavers.otherRisk += addRange(events_, count_ - events_, moments.ofOthers(time), context);
    weigh(weights_, 0, events_, moments.observed(time).data);
    double weight = 0, eta = 0;
    for (Index k = 0; k < events_; ++k) {
      weight += weights_[k];
      eta += weights_[k] * eta_[k];
    }
    leavers.eventWeight += weight;
    leavers.eventEta += eta;
  }

 private:
  /// Writes the rows times their factors to `weighted_`, and adds those to `sums`.
  void weigh(const double* factors, Index first, Index count, double* sums) const {
    const Index places = cells_.rows;
    for (Index j = 0; j < places; j += kLanes) {
      const double* const from = cells_.data + j;
      double* const to = weighted_.data + j;
      Packet sum = broadcast(0);
      for (Index k = first; k < first + count; ++k) {
        const Packet cells = load(from + k * places) * broadcast(factors[k]);
        store(to + k * places, cells);
        sum = sum + cells;
      }
      store(sums + j, load(sums + j) + sum);
    }
  }

  /// Gives the rows' risk.
  double addRange(Index first, Index count, MatrixView moments, const Context& context) const {
    if (count == 0) return 0;
    weigh(risks_, first, count, moments.at(0, moments.rows));
    addOuterProducts(weighted_.middleCols(first, count), cells_.middleCols(first, count), moments, context);
    double risk = 0;
    for (Index k = first; k < first + count; ++k) risk += risks_[k];
    return risk;
  }

  const Workspace cells_, weighted_;
  double eta_[kTileRows] = {}, weights_[kTileRows] = {}, risks_[kTileRows] = {};
  Index count_ = 0, events_ = 0;
};

CoxSums sumMoments(const RiskSets& sets, const std::vector<Leavers>& leavers, const Moments& moments, Index places,
                   const Context& context) {
  const Index times = sets.times();
  const Workspace means(places, times), parts(places, times);
  Vector totals(times), atRisk(places);
  double total = 0;
  for (Index k = times - 1; k >= 0; --k) {
    totals[k] = total += leavers[k].eventRisk + leavers[k].otherRisk;
    for (Index j = 0; j < places; ++j) {
      atRisk[j] += moments.ofEvents(k)(j, places) + moments.ofOthers(k)(j, places);
      means(j, k) = atRisk[j] / total;
      parts(j, k) = moments.ofEvents(k)(j, places) / total;
    }
    if (!leavers[k].isFirst) continue;
    total = 0;
    std::fill(atRisk.begin(), atRisk.end(), 0);
  }
  std::vector<Turns> turns(times);
  context.parallelRanges(times, timesPerTask(sets), [&](Index first, Index count) {
    for (Index k = first; k < first + count; ++k)
      turns[k] = turnsOf(sets.ties, sets.eventsAt(k).size, leavers[k].eventWeight, leavers[k].eventRisk / totals[k]);
  });

  CoxSums sums{0, Workspace(places, places + 1), Workspace(places, places)};
  fill(sums.ofRows, 0);
  fill(sums.ofTimes, 0);
  const VectorView gradient = sums.ofRows.col(places);
  double hazard = 0;
  for (Index k = 0; k < times; ++k) {
    const double multiplier = sets.multiplier(k);
    const Turns& own = turns[k];
    sums.logLikelihood += multiplier * (own.logs + (leavers[k].eventEta - own.weight * std::log(totals[k])));
    for (Index j = 0; j < places; ++j)
      gradient[j] += multiplier * (moments.observed(k)[j] - own.hazard * means(j, k) + own.spared * parts(j, k));
    hazard = (leavers[k].isFirst ? 0 : hazard) + multiplier * own.hazard / totals[k];
    addPadded(hazard, moments.ofOthers(k).data, places * places, sums.ofRows.data);
    addPadded(hazard - multiplier * own.spared / totals[k], moments.ofEvents(k).data, places * places,
              sums.ofRows.data);
    if (!(own.mixed > 0)) fill(parts.middleCols(k, 1), 0);
    own.toRoots(multiplier, means.col(k), parts.col(k));
  }
  addOuterProducts(means, means, sums.ofTimes, context.quiet());
  addOuterProducts(parts, parts, sums.ofTimes, context.quiet());
  return sums;
}

}  // namespace

std::optional<CoxSums> sumTiedRows(const CoxRows& rows, const RiskSets& sets, std::optional<ConstVectorView> offset,
                                   const Vector& placed, const Context& context) {
  const Index places = rows.places();
  if (places == 0 || places - rows.dense.rows > kMaxSparsePlaces || sets.links.size < kMinRows * places * sets.times())
    return std::nullopt;
  std::vector<Leavers> leavers = findLeavers(sets);
  if (leavers.empty()) return std::nullopt;

  const Moments moments(places, sets.times());
  std::atomic<bool> needsShifts{false};
  const Context inner = context.serial();
  context.part(0, 0.9).parallelFor(sets.times(), [&](Index k) {
    fill(moments.at(k), 0);
    Tile tile(places);
    const ConstIndexView all = leavers[k].rows;
    for (Index first = 0; first < all.size && !needsShifts; first += kTileRows) {
      inner.checkpoint();
      if (tile.read(rows, sets, offset, placed, all.segment(first, std::min(kTileRows, all.size - first)))) {
        tile.addTo(leavers[k], moments, k, inner);
      } else {
        needsShifts = true;
      }
    }
  });
  if (needsShifts) return std::nullopt;
  return sumMoments(sets, leavers, moments, places, context.part(0.9, 1));
}

}  // namespace eigenstat::core
