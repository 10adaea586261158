#pragma once

#include <cmath>
#include <limits>

#include "core/dense/vectors.h"
#include "core/survival/cox_risk_sets.h"

// A risk, exp(η), is kept as a value times exp(shift), so that linear predictors may lie any distance apart. Shifts are
// multiples of a large step: in most fits all are 0, and cost only a comparison.
namespace eigenstat::core {

inline double shiftOf(double eta) {
  constexpr double kStep = 256;
  return std::abs(eta) < kStep / 2 ? 0 : kStep * std::round(eta / kStep);
}

inline double expOfShift(double shift) { return shift == 0 ? 1 : std::exp(shift); }

inline constexpr double kNoShift = -std::numeric_limits<double>::infinity();

/// A sum of terms with shifts, which has the largest of theirs.
struct ShiftedSum {
  void add(double termShift, double term) {
    if (termShift > shift) {
      if (shift != kNoShift) value *= std::exp(shift - termShift);
      shift = termShift;
    }
    value += term * expOfShift(termShift - shift);
  }

  double shift = kNoShift;
  double value = 0;
};

/// The same for vectors.
struct ShiftedVector {
  explicit ShiftedVector(Index size) : room(size, 1), values(room.col(0)) {}

  void clear() {
    shift = kNoShift;
    std::fill(values.begin(), values.end(), 0);
  }

  /// Gives what a term with this shift must be multiplied by as it is added to `values`.
  double admit(double termShift) {
    if (termShift > shift) {
      if (shift != kNoShift) multiplyBy(std::exp(shift - termShift), values);
      shift = termShift;
    }
    return expOfShift(termShift - shift);
  }

  double shift = kNoShift;
  /// Unlike a Vector it is aligned, so a packet that was just stored is quick to load.
  const Workspace room;
  const VectorView values;
};

/// Efron takes d tied events in turn, and at turn j a share f = j / d of their risk has gone; for Breslow f is 0. With
/// t for the whole risk over what is left, these are sums over the turns, times the events' mean weight.
struct Turns {
  /// The turns' means lie on a line, so the sum of their squares is that of two vectors. This makes those from the
  /// mean of the rows at risk and the events' part of it. Unless `mixed` is above 0, `part` is not used.
  void toRoots(double multiplier, VectorView mean, VectorView part) const;

  /// Of 1, t and f t.
  double weight, hazard, spared;
  /// Of t², f t² and f² t².
  double squares, mixed, sparedSquares;
  /// Of log t.
  double logs;
};

/// @param weight Of all the events. `eventShare` is their share of the risk.
Turns turnsOf(TieMethod ties, Index events, double weight, double eventShare);

/// The part of a partial likelihood that depends on the rows only through their linear predictors.
class Hazards {
 public:
  /// Both must outlive it, and `sets` must have been checked.
  Hazards(const RiskSets& sets, ConstVectorView eta, const Context& context);

  /// Row i's share of the risk at time k, before its weight.
  double share(Index i, Index k) const { return riskIn(i, totals[k].shift) / totals[k].value; }
  /// Its risk over exp(shift).
  double riskIn(Index i, double shift) const { return risks_.data[i] * expOfShift(shiftOf(eta_[i]) - shift); }
  Turns turns(Index k) const { return turns_.empty() ? findTurns(k) : turns_[k]; }

  /// A column for each time: the mean of the rows at risk, weighted by their risks.
  Workspace means(const CoxRows& rows, const Context& context) const;
  /// Writes the part of that mean that comes from the rows with an event at time k.
  void meanOfEvents(const CoxRows& rows, Index k, VectorView part) const;

  double logLikelihood = 0;
  /// The weighted risk at each time, and the hazard there times that.
  std::vector<ShiftedSum> totals;
  Vector hazards;
  /// Each row's expected number of events.
  const Workspace expected;

 private:
  void findRisks(const Context& context);
  void findExpected(const Context& context);
  Turns findTurns(Index k) const;

  const RiskSets& sets_;
  const ConstVectorView eta_;
  const Workspace risks_;
  std::vector<Turns> turns_;
};

/// Times for each task, such that a task has a good many events.
Index timesPerTask(const RiskSets& sets);

}  // namespace eigenstat::core
