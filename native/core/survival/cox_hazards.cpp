#include "core/survival/cox_hazards.h"

#include <numeric>

#include "core/dense/copy.h"

namespace eigenstat::core {
namespace {

using namespace simd;

constexpr Index kTaskRows = 1 << 14;
/// With fewer events at a time, finding its turns again costs less than the memory to keep them.
constexpr Index kMinKeptTies = 4;
/// Each t is at most the number of events, so a product below this can take one more.
constexpr double kLargestProduct = 1e280;

}  // namespace

Index timesPerTask(const RiskSets& sets) {
  return std::max<Index>(kTaskRows * sets.times() / std::max<Index>(sets.events.size, 1), 1);
}

Turns turnsOf(TieMethod ties, Index events, double weight, double eventShare) {
  if (events == 1 || ties == TieMethod::Breslow) return {weight, weight, 0, weight, 0, 0, 0};

  const double step = 1 / static_cast<double>(events);
  double hazard = 0, spared = 0, squares = 0, mixed = 0, sparedSquares = 0, logs = 0, product = 1;
  for (Index j = 0; j < events; ++j) {
    const double f = static_cast<double>(j) * step;
    const double t = 1 / (1 - f * eventShare);
    hazard += t;
    spared += f * t;
    squares += t * t;
    mixed += f * t * t;
    sparedSquares += (f * t) * (f * t);
    product *= t;
    if (product > kLargestProduct) logs += std::log(std::exchange(product, 1));
  }
  logs += std::log(product);
  const double mean = weight * step;
  return {weight, mean * hazard, mean * spared, mean * squares, mean * mixed, mean * sparedSquares, mean * logs};
}

void Turns::toRoots(double multiplier, VectorView mean, VectorView part) const {
  if (mixed > 0) {
    const double slope = mixed / squares;
    addScaled(-slope, part, mean);
    multiplyBy(std::sqrt(multiplier * std::max(sparedSquares - slope * mixed, 0.0)), part);
  }
  multiplyBy(std::sqrt(multiplier * squares), mean);
}

Hazards::Hazards(const RiskSets& sets, ConstVectorView eta, const Context& context)
    : totals(sets.times()),
      hazards(sets.times()),
      expected(eta.size, 1),
      sets_(sets),
      eta_(eta),
      risks_(roundUp(eta.size, kLanes), 1) {
  expectSize(eta, sets.rows());
  findRisks(context.part(0, 0.2));
  ShiftedSum sum;
  sets.fromRows(
      context.part(0.2, 0.4), [&] { sum = {}; },
      [&](Index i) {
        if (sets.weight(i) > 0) sum.add(shiftOf(eta[i]), sets.weight(i) * risks_.data[i]);
      },
      [&](Index k) {
        if (sum.shift != kNoShift) totals[k].add(sum.shift, sum.value);
      });
  findExpected(context.part(0.4, 1));
}

void Hazards::findRisks(const Context& context) {
  context.parallelRanges(risks_.rows, kTaskRows, [&](Index first, Index count) {
    double* const risks = risks_.data;
    for (Index i = first; i < first + count; ++i) {
      risks[i] = i < eta_.size ? eta_[i] - shiftOf(eta_[i]) : 0;
      if (i < eta_.size) expected.data[i] = 0;
    }
    for (Index i = first; i < first + count; i += kLanes) store(risks + i, pexp<Packet>(load(risks + i)));
  });
}

void Hazards::findExpected(const Context& context) {
  const Index step = timesPerTask(sets_);
  if (sets_.events.size >= kMinKeptTies * sets_.times()) turns_.resize(sets_.times());
  Vector parts(ceilDiv(sets_.times(), step));
  context.part(0, 0.6).parallelRanges(sets_.times(), step, [&](Index first, Index count) {
    double sum = 0;
    for (Index k = first; k < first + count; ++k) {
      const Turns sums = findTurns(k);
      if (!turns_.empty()) turns_[k] = sums;
      const double logTotal = std::log(totals[k].value);
      const double spared = sets_.multiplier(k) * sums.spared / totals[k].value;
      double term = sums.logs;
      for (const Index i : sets_.eventsAt(k)) {
        term += sets_.weight(i) * (eta_[i] - totals[k].shift - logTotal);
        expected.data[i] = -spared * riskIn(i, totals[k].shift);
      }
      sum += sets_.multiplier(k) * term;
      hazards[k] = sets_.multiplier(k) * sums.hazard;
    }
    parts[first / step] = sum;
  });
  logLikelihood = std::accumulate(parts.begin(), parts.end(), 0.0);

  ShiftedSum sum;
  sets_.fromTimes(
      context.part(0.6, 1), [&] { sum = {}; },
      [&](Index k) { sum.add(-totals[k].shift, hazards[k] / totals[k].value); },
      [&](Index i) { expected.data[i] += riskIn(i, -sum.shift) * sum.value; });
}

Turns Hazards::findTurns(Index k) const {
  const ConstIndexView events = sets_.eventsAt(k);
  double weight = 0, risk = 0;
  for (const Index i : events) {
    weight += sets_.weight(i);
    risk += sets_.weight(i) * riskIn(i, totals[k].shift);
  }
  return turnsOf(sets_.ties, events.size, weight, risk / totals[k].value);
}

Workspace Hazards::means(const CoxRows& rows, const Context& context) const {
  Workspace table(rows.places(), sets_.times());
  forColumnRanges(table, context, [&](Index first, Index count) { fill(table.middleCols(first, count), 0); });
  ShiftedVector sum(table.rows);
  RowAdder adder(rows, sum.values.data);
  sets_.fromRows(
      context, [&] { sum.clear(); },
      [&](Index i) {
        if (!(sets_.weight(i) > 0)) return;
        const double shift = shiftOf(eta_[i]);
        if (shift > sum.shift) adder.flush();
        adder.add(i, sets_.weight(i) * risks_.data[i] * sum.admit(shift));
      },
      [&](Index k) {
        adder.flush();
        const double factor = expOfShift(sum.shift - totals[k].shift) / totals[k].value;
        addPadded(factor, sum.values.data, table.rows, table.at(0, k));
      });
  return table;
}

void Hazards::meanOfEvents(const CoxRows& rows, Index k, VectorView part) const {
  std::fill(part.begin(), part.end(), 0);
  RowAdder adder(rows, part.data);
  for (const Index i : sets_.eventsAt(k)) adder.add(i, sets_.weight(i) * riskIn(i, totals[k].shift));
  adder.flush();
  divideBy(totals[k].value, part);
}

}  // namespace eigenstat::core
