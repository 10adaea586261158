#include "core/survival/cox_likelihood.h"

#include <functional>

#include "core/dense/copy.h"
#include "core/survival/cox_hazards.h"
#include "core/survival/cox_tied.h"

namespace eigenstat::core {
namespace {

using namespace simd;

constexpr Index kTileRows = 128;
constexpr Index kTaskRows = 1 << 13;

/// Checks the arguments, and gives the parameter of each place.
Vector placeParameters(const CoxRows& rows, const RiskSets& sets, std::optional<ConstVectorView> offset,
                       ConstVectorView parameters) {
  rows.check(parameters.size);
  sets.check();
  expectSize(sets.observed, rows.count());
  if (offset) expectSize(*offset, rows.count());
  Vector placed(rows.places());
  for (Index j = 0; j < rows.places(); ++j) placed[j] = rows.columns[j] < 0 ? 0 : parameters[rows.columns[j]];
  return placed;
}

Workspace linearPredictors(const CoxRows& rows, std::optional<ConstVectorView> offset, const Vector& placed,
                           const Context& context) {
  Workspace eta(rows.count(), 1);
  context.parallelRanges(rows.count(), kTaskRows, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) {
      const double* const row = rows.dense.data + i * rows.dense.colStride;
      fetchAhead(row, rows.dense.rows);
      Packet sums = broadcast(0);
      for (Index j = 0; j < rows.dense.rows; j += kLanes) sums = pmadd(load(row + j), load(&placed[j]), sums);
      double sum = sumOf(sums);
      rows.forEachCell(i, [&](Index place, double value) { sum += value * placed[place]; });
      eta.data[i] = offset ? sum + (*offset)[i] : sum;
    }
  });
  return eta;
}

using TileTask = std::function<void(Index first, Index count, MatrixView scratch, MatrixView sums, const Context&)>;

/// Sums a square of `places`, and one more column, over tiles of `total` items. It is in the result's first columns.
Workspace sumSquares(Index places, Index total, Index minStep, const Context& context, const TileTask& add) {
  constexpr Index kMaxTasks = 64;
  constexpr Index kMaxCells = 1 << 22;
  const Index cols = places + 1;
  const Index wanted = std::clamp<Index>(kMaxCells / (cols * cols), 1, kMaxTasks);
  const Index step = std::max(ceilDiv(total, wanted), minStep);
  const Index tasks = std::max<Index>(ceilDiv(total, step), 1);
  Workspace sums(places, cols * tasks);
  fill(sums, 0);
  const Context inner = tasks == 1 ? context.quiet() : context.serial();
  context.parallelRanges(total, step, [&](Index start, Index count) {
    const Workspace scratch(places, kTileRows);
    for (Index first = start; first < start + count; first += kTileRows) {
      inner.checkpoint();
      add(first, std::min(kTileRows, start + count - first), scratch, sums.middleCols(start / step * cols, cols),
          inner);
    }
  });
  for (Index j = cols; j < sums.cols; ++j) addScaled(1, sums.col(j), sums.col(j % cols));
  return sums;
}

/// Xᵀ diag(weight · expected) X, and beside it the gradient.
Workspace sumOverRows(const CoxRows& rows, const RiskSets& sets, ConstVectorView expected, const Context& context) {
  const Index width = rows.dense.rows;
  const auto add = [&](Index first, Index count, MatrixView scratch, MatrixView sums, const Context& inner) {
    RowAdder gradient(rows, sums.at(0, sums.rows));
    for (Index i = first; i < first + count; ++i) {
      const double weight = sets.weight(i);
      const double mass = weight > 0 ? weight * expected[i] : 0;
      const double* const row = rows.dense.data + i * rows.dense.colStride;
      fetchAhead(row, width);
      double* const weighted = scratch.data + (i - first) * scratch.colStride;
      for (Index j = 0; j < width; j += kLanes) store(weighted + j, load(row + j) * broadcast(mass));
      gradient.add(i, weight * sets.observed[i] - mass);
      rows.forEachCell(i, [&](Index place, double value) {
        addPadded(value, weighted, width, sums.at(0, place));
        rows.forEachCell(i, [&](Index earlier, double other) {
          if (earlier <= place) sums(earlier, place) += mass * value * other;
        });
      });
    }
    gradient.flush();
    addOuterProducts(scratch.block(0, 0, width, count), rows.dense.middleCols(first, count), sums, inner);
  };
  return sumSquares(rows.places(), rows.count(), kTaskRows, context, add);
}

/// The sum of mean · meanᵀ.
Workspace sumOverTimes(const CoxRows& rows, const RiskSets& sets, const Hazards& hazards, const Context& context) {
  const Workspace means = hazards.means(rows, context.part(0, 0.5));
  const auto add = [&](Index first, Index count, MatrixView scratch, MatrixView sums, const Context& inner) {
    Index tied = 0;
    for (Index k = first; k < first + count; ++k) {
      const Turns turns = hazards.turns(k);
      const VectorView part = scratch.col(tied);
      if (turns.mixed > 0) {
        hazards.meanOfEvents(rows, k, part);
        ++tied;
      }
      turns.toRoots(sets.multiplier(k), means.col(k), part);
    }
    addOuterProducts(means.middleCols(first, count), means.middleCols(first, count), sums, inner);
    if (tied > 0) addOuterProducts(scratch.leftCols(tied), scratch.leftCols(tied), sums, inner);
  };
  return sumSquares(rows.places(), sets.times(), timesPerTask(sets), context.part(0.5, 1), add);
}

CoxSums sumAnyRows(const CoxRows& rows, const RiskSets& sets, std::optional<ConstVectorView> offset,
                   const Vector& placed, const Context& context) {
  const Workspace eta = linearPredictors(rows, offset, placed, context.part(0, 0.1));
  const Hazards hazards(sets, eta.col(0), context.part(0.1, 0.3));
  if (rows.places() == 0) return {hazards.logLikelihood, Workspace(0, 0), Workspace(0, 0)};
  return {hazards.logLikelihood, sumOverRows(rows, sets, hazards.expected.col(0), context.part(0.3, 0.6)),
          sumOverTimes(rows, sets, hazards, context.part(0.6, 1))};
}

}  // namespace

double evaluateCox(CoxRows rows, RiskSets sets, std::optional<ConstVectorView> offset, VectorView gross,
                   ConstVectorView parameters, VectorView gradient, MatrixView information, const Context& context) {
  expectSize(gross, parameters.size);
  expectSize(gradient, parameters.size);
  expectShape(information, parameters.size, parameters.size);
  const Vector placed = placeParameters(rows, sets, offset, parameters);
  std::optional<CoxSums> sums = sumTiedRows(rows, sets, offset, placed, context);
  if (!sums) sums = sumAnyRows(rows, sets, offset, placed, context);
  const auto& [logLikelihood, ofRows, ofTimes] = *sums;
  for (Index j = 0; j < rows.places(); ++j) {
    const Index column = rows.columns[j];
    if (column < 0) continue;
    gradient[column] = ofRows(j, rows.places());
    gross[column] = ofRows(j, j);
    for (Index i = 0; i <= j; ++i) {
      const Index other = rows.columns[i];
      if (other >= 0) information(other, column) = information(column, other) = ofRows(i, j) - ofTimes(i, j);
    }
  }
  return logLikelihood;
}

void coxScores(CoxRows rows, RiskSets sets, std::optional<ConstVectorView> offset, ConstVectorView parameters,
               ConstVectorView scales, MatrixView scores, const Context& context) {
  const Index places = rows.places();
  expectSize(scales, parameters.size);
  expectColumnMajor(scores, places, rows.count());
  const Workspace eta =
      linearPredictors(rows, offset, placeParameters(rows, sets, offset, parameters), context.part(0, 0.1));
  const Hazards hazards(sets, eta.col(0), context.part(0.1, 0.2));
  const Workspace means = hazards.means(rows, context.part(0.2, 0.4));
  prepareToFill(scores.data, places * scores.cols * Index{sizeof(double)});
  forEachColumn(scores, context, [&](Index i) {
    std::fill_n(scores.at(0, i), places, 0);
    rows.add(i, sets.observed[i] - hazards.expected.data[i], scores.at(0, i));
  });

  // An event is measured from the mean over its time's turns, and is spared part of their hazard. Each column of
  // `means` becomes the sum over the turns of hazard times mean, which every row at risk gets.
  context.part(0.4, 0.6).parallelRanges(sets.times(), timesPerTask(sets), [&](Index first, Index count) {
    Vector part(places);
    for (Index k = first; k < first + count; ++k) {
      const Turns turns = hazards.turns(k);
      hazards.meanOfEvents(rows, k, part);
      for (const Index i : sets.eventsAt(k)) {
        const double share = hazards.share(i, k);
        addPadded(-turns.hazard / turns.weight - share * turns.mixed, means.at(0, k), places, scores.at(0, i));
        addPadded(turns.spared / turns.weight + share * turns.sparedSquares, part.data(), places, scores.at(0, i));
      }
      multiplyBy(turns.squares, means.col(k));
      addScaled(-turns.mixed, part, means.col(k));
    }
  });
  ShiftedVector sum(places);
  sets.fromTimes(
      context.part(0.6, 0.9), [&] { sum.clear(); },
      [&](Index k) {
        const ShiftedSum& total = hazards.totals[k];
        addPadded(sum.admit(-total.shift) / total.value, means.at(0, k), places, sum.values.data);
      },
      [&](Index i) { addPadded(hazards.riskIn(i, -sum.shift), sum.values.data, places, scores.at(0, i)); });

  forColumnRanges(scores, context, [&](Index first, Index count) {
    Vector placed(places);
    for (Index i = first; i < first + count; ++i) {
      std::copy_n(scores.at(0, i), places, placed.begin());
      for (Index j = 0; j < places; ++j) {
        const Index column = rows.columns[j];
        if (column >= 0) scores(column, i) = sets.weight(i) > 0 ? placed[j] / scales[column] : 0;
      }
    }
  });
}

}  // namespace eigenstat::core
