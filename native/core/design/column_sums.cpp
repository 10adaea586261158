#include "core/design/column_sums.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/design/split.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {
namespace {

constexpr Index kTileRows = 256;
constexpr Index kMinRowsPerTask = 8192;
constexpr Index kMaxTasksPerRun = 64;

/// Adds the rows from `first` to `end`.
void addRows(const SplitDesign& split, std::optional<ConstVectorView> weights, bool squares, Index first, Index end,
             VectorView sums, const Context& context) {
  const Index width = static_cast<Index>(split.denseColumns.size());
  const Workspace buffer(std::min(kTileRows, end - first), width);
  const Vector ones(buffer.rows, 1);
  for (; first < end; first += kTileRows) {
    context.checkpoint();
    const Index count = std::min(kTileRows, end - first);
    const ConstVectorView w = weights ? weights->segment(first, count) : ConstVectorView{ones.data(), count};
    const MatrixView tile = buffer.topRows(count);
    split.readDense(first, tile);
    for (Index j = 0; j < width; ++j) {
      if (squares) multiplyEach(tile.col(j), tile.col(j));
      sums[split.denseColumns[j]] += dot(tile.col(j), w);
    }
    const SparseTile sparse(split, first, count);
    for (Index slot = 0, k = 0; slot < split.slots; ++slot) {
      for (Index i = 0; i < count; ++i, ++k) {
        const double value = sparse.values[k];
        // Skip a row that has no cell, unless its level is missing: that NaN must reach the sums.
        if (sparse.cells[k] < 0 && !std::isnan(value)) continue;
        sums[split.sparseColumns[std::max(sparse.cells[k], 0)]] += w[i] * (squares ? value * value : value);
      }
    }
  }
}

}  // namespace

void sumDesignRows(DesignArrays arrays, std::optional<ConstVectorView> weights, bool squares, MatrixView sums,
                   const Context& context) {
  const Design design(arrays);
  const Index runs = sums.cols;
  expect(runs > 0 && design.rows % runs == 0, "runs of one length");
  expectColumnMajor(sums, design.cols, runs);
  if (weights) expectSize(*weights, design.rows);
  fill(sums, 0);
  if (design.rows == 0 || design.cols == 0) return;

  const SplitDesign split(design, true);
  const Index length = design.rows / runs;
  const Index tasksPerRun = std::clamp<Index>(length / std::max(kMinRowsPerTask, design.cols), 1, kMaxTasksPerRun);
  const Index step = ceilDiv(length, tasksPerRun);
  const Workspace parts(design.cols, tasksPerRun > 1 ? runs * tasksPerRun : 0);
  fill(parts, 0);
  const Index cellsPerRow = static_cast<Index>(split.denseColumns.size()) + split.slots;
  context.sizedFor(productWork(design.rows, cellsPerRow, 8)).parallelFor(runs * tasksPerRun, [&](Index task) {
    const Index run = task / tasksPerRun;
    const Index first = run * length + task % tasksPerRun * step;
    const Index end = std::min(first + step, (run + 1) * length);
    addRows(split, weights, squares, first, end, tasksPerRun > 1 ? parts.col(task) : sums.col(run), context.serial());
  });
  for (Index task = 0; task < parts.cols; ++task) addScaled(1, parts.col(task), sums.col(task / tasksPerRun));
}

}  // namespace eigenstat::core
