#pragma once

#include <vector>

#include "core/array/fold_tile.h"

namespace eigenstat::core::folds {

inline constexpr Index kCellsPerTask = 1 << 17;

/// How many columns one task should take. No result depends on it.
inline Index columnsPerTask(ConstMatrixView a, const Context& context) {
  // Contiguous rows are best read whole, and are split only if there are too few bands of rows for the threads.
  constexpr Index kMinRun = 128;
  const bool mustCut = context.threads() > 1 && a.rows <= 3 * kTileRows;
  const Index run = std::max(ceilDiv(a.cols, mustCut ? context.threads() : 1), kMinRun);
  const Index wanted = runsAcross(a) ? run : kCellsPerTask / std::max<Index>(a.rows, 1);
  return std::clamp(roundUp(wanted, kLanes), kLanes, kTileCols);
}

/// What a reduction gives one result for: each column of a matrix, or all of its cells as one line.
struct Lines {
  static Lines columnsOf(ConstMatrixView a) { return {a, false}; }
  /// The columns are the longer side, so that there are few to merge.
  static Lines allOf(ConstMatrixView a) {
    if (a.empty()) return {{a.data, 0, 1}, true};
    return {a.rows < a.cols ? a.transposed() : a, true};
  }

  Index count() const { return isWhole ? 1 : cells.cols; }
  double length() const { return static_cast<double>(cells.rows * (isWhole ? cells.cols : 1)); }

  ConstMatrixView cells;
  bool isWhole;
};

template <class Fold>
typename Fold::Result laneOf(const Fold& fold, Index lane) {
  double members[kMembers<Fold>];
  for (Index m = 0; m < kMembers<Fold>; ++m)
    std::memcpy(members + m, reinterpret_cast<const double*>(&fold) + m * kLanes + lane, sizeof(double));
  typename Fold::Result result;
  static_assert(sizeof result == sizeof members);
  std::memcpy(&result, members, sizeof result);
  return result;
}

template <class Fold>
Fold inEveryLane(const typename Fold::Result& result) {
  double members[kMembers<Fold>];
  std::memcpy(members, &result, sizeof members);
  Fold fold;
  for (Index m = 0; m < kMembers<Fold>; ++m)
    store(reinterpret_cast<double*>(&fold) + m * kLanes, broadcast(members[m]));
  return fold;
}

/// Folds each line. A parameter has one element for each line, or one for all.
template <class Fold>
std::vector<typename Fold::Result> foldLines(const Lines& lines, ConstVectorView scales, ConstVectorView shifts,
                                             const Context& context) {
  const ConstMatrixView a = lines.cells;
  const PerColumn scaleOf{scales.data, scales.size > 1};
  const PerColumn shiftOf{shifts.data, shifts.size > 1};
  const Index groups = ceilDiv(a.cols, kLanes);
  const Index bands = std::max<Index>(ceilDiv(a.rows, kTileRows), 1);
  Fold only;
  const std::unique_ptr<Fold[]> several(bands * groups > 1 ? new Fold[bands * groups] : nullptr);
  Fold* const folds = several ? several.get() : &only;

  const Index width = std::clamp<Index>(a.cols, 1, columnsPerTask(a, context));
  const Index bandsPerTask = ceilDiv(kCellsPerTask, kTileRows * width);
  const Index down = ceilDiv(bands, bandsPerTask);
  context.sizedFor(passWork(a) / 2).parallelFor(down * ceilDiv(a.cols, width), [&](Index task) {
    const Index j = task / down * width;
    const Index first = task % down * bandsPerTask;
    for (Index band = first; band < std::min(bands, first + bandsPerTask); ++band) {
      const Index i = band * kTileRows;
      const ConstMatrixView cells = a.block(i, j, std::min(kTileRows, a.rows - i), std::min(width, a.cols - j));
      foldTile({cells, i, scaleOf.from(j), shiftOf.from(j)}, folds + band * groups + j / kLanes);
    }
  });
  for (Index band = 1; band < bands; ++band) {
    for (Index g = 0; g < groups; ++g) folds[g].merge(folds[band * groups + g]);
  }

  std::vector<typename Fold::Result> results(lines.count());
  if (lines.isWhole) {
    Fold whole = Fold::start();
    for (Index j = 0; j < a.cols; ++j) whole.merge(inEveryLane<Fold>(laneOf(folds[j / kLanes], j % kLanes)));
    results[0] = laneOf(whole, 0);
  } else {
    const Index whole = wholePackets(a.cols);
    for (Index j = 0; j < whole; j += kLanes) {
      for (Index lane = 0; lane < kLanes; ++lane) results[j + lane] = laneOf(folds[j / kLanes], lane);
    }
    for (Index j = whole; j < a.cols; ++j) results[j] = laneOf(folds[j / kLanes], j - whole);
  }
  return results;
}

/// With the same parameters for every line.
template <class Fold>
std::vector<typename Fold::Result> foldLines(const Lines& lines, double scale, double shift, const Context& context) {
  return foldLines<Fold>(lines, ConstVectorView(&scale, 1), ConstVectorView(&shift, 1), context);
}

/// Runs task(lines, first column, context) over the columns of `a`. Short columns go a few at a time, so that their
/// folds stay in cache.
template <class Task>
void forColumnPanels(ConstMatrixView a, const Context& context, const Task& task) {
  if (a.cols == 0) return;
  if (a.rows > kTileRows) return task(Lines::columnsOf(a), 0, context);
  const Index width = columnsPerTask(a, context);
  const Index panels = ceilDiv(a.cols, width);
  const Index perTask = std::clamp<Index>(panels / 8, 1, 256);
  context.sizedFor(passWork(a) / 2).parallelRanges(a.cols, width * perTask, [&](Index first, Index count) {
    for (Index j = first; j < first + count; j += width)
      task(Lines::columnsOf(a.middleCols(j, std::min(width, a.cols - j))), j, context.serial());
  });
}

}  // namespace eigenstat::core::folds
