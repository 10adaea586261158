#include "core/models/meat.h"

#include <numeric>

#include "core/models/transformed_rows.h"

namespace eigenstat::core {

namespace {

constexpr Index kTileRows = TransformedRows::kTileRows;
/// The size of the buffer for turned rows that are not yet added to their groups. It is small enough to stay in cache.
constexpr Index kBlockCells = 1 << 17;
/// A leverage this near 1 is 1 but for rounding.
constexpr double kNearlyOne = 1 - 1e-11;

/// Neighbouring rows of one group, whose scores add up to `factor` times `cells`.
struct Run {
  Index group;
  double factor;
  double* cells;
};

/// What a turned row is multiplied by to give its score.
double factorOf(const ScoreRows& scores, Index row, ConstVectorView turned, double own, std::atomic<Index>& exactRows) {
  const double weight = scores.weights ? (*scores.weights)[row] : 1;
  if (weight == 0) return 0;
  const double factor = weight * ((scores.residuals ? (*scores.residuals)[row] : 1) / scores.scale);
  if (scores.leveragePower == 0) return factor;
  const double leverage = weight * (dot(turned, turned) + own * own);
  if (leverage <= kNearlyOne) return factor / (scores.leveragePower == 1 ? std::sqrt(1 - leverage) : 1 - leverage);
  ++exactRows;
  return kNaN;
}

}  // namespace

void Meat::expectFor(const Bread& bread) const {
  expectColumnMajor(dense, bread.root.cols, bread.root.cols);
  expectColumnMajor(mixed, bread.root.cols, bread.diagonal.size);
  expectSize(own, bread.diagonal.size);
}

GroupReader::GroupReader(const Entries& entries, Index width) : entries_(entries), positions_(width, -1) {
  const auto& [starts, lag, columns, values] = entries;
  expectSize(values, columns.size);
  expect(lag >= 0, "a lag that is not negative");
  expectIndices(starts, columns.size + 1);
  expect(std::is_sorted(starts.begin(), starts.end()), "groups in order");
  expectIndices(starts.size > 0 ? columns.segment(starts[0], starts[starts.size - 1] - starts[0]) : columns, width);
}

const std::vector<GroupReader::Cell>& GroupReader::read(Index group) {
  const auto& [starts, lag, columns, values] = entries_;
  for (const Cell& cell : cells_) positions_[cell.column] = -1;
  cells_.clear();
  const Index end = starts.size > 0 ? starts[group + 1] : group + lag + 1;
  for (Index k = starts.size > 0 ? starts[group] : group; k < end; ++k) {
    if (values[k] == 0) continue;
    std::int32_t& position = positions_[columns[k]];
    if (position < 0) {
      position = static_cast<std::int32_t>(cells_.size());
      cells_.push_back({columns[k], 0});
    }
    cells_[position].value += values[k];
  }
  return cells_;
}

Index sumScores(DesignArrays arrays, Bread bread, ScoreRows scores, std::optional<ConstIndexView> groups,
                Index firstGroup, MatrixView sums, IndexView columns, VectorView values, const Context& context) {
  const Design design(arrays);
  const Index width = bread.root.cols;
  expectColumnMajor(sums, width, sums.cols);
  if (scores.residuals) expectSize(*scores.residuals, design.rows);
  if (scores.weights) expectSize(*scores.weights, design.rows);
  if (groups) expectSize(*groups, design.rows);
  expect(firstGroup >= 0 && (groups || firstGroup <= design.rows - sums.cols), "groups within the rows");
  expectSize(columns, bread.diagonal.size > 0 ? design.rows : 0);
  expectSize(values, columns.size);
  const TransformedRows rows(design, bread.root, bread.diagonal, context);

  const Index begin = groups ? 0 : firstGroup;
  const Index end = groups ? design.rows : firstGroup + sums.cols;
  // The block size depends on the threads but cannot change the result, since tiles are always added in order.
  const Index blockRows = kTileRows * std::max<Index>(kBlockCells / kTileRows / (width + 1), context.threads());
  const Workspace block(width, std::min(blockRows, end - begin));
  // Each tile sums its consecutive rows of one group in parallel, which shortens the serial step below.
  std::vector<Run> runs(block.cols);
  std::vector<Index> runCounts(ceilDiv(block.cols, kTileRows));
  std::atomic<Index> exactRows{0};
  for (Index start = begin; start < end; start += blockRows) {
    context.checkpoint(static_cast<double>(start - begin) / static_cast<double>(end - begin));
    const Index count = std::min(blockRows, end - start);
    context.quiet().parallelRanges(count, kTileRows, [&](Index at, Index size) {
      const std::vector<TransformedRows::Own> owns =
          rows.read(start + at, block.middleCols(at, size), context.serial());
      Run* const first = &runs[at];
      Run* next = first;
      for (Index i = 0; i < size; ++i) {
        const Index row = start + at + i;
        const VectorView turned = block.col(at + i);
        const double factor = factorOf(scores, row, turned, owns[i].value, exactRows);
        const Index group = (groups ? (*groups)[row] : row) - firstGroup;
        if (next == first || next[-1].group != group) {
          *next++ = {group, factor, turned.data};
        } else {
          double* const sum = next[-1].cells;
          const double own = std::exchange(next[-1].factor, 1);
          for (Index k = 0; k < width; ++k) sum[k] = own * sum[k] + factor * turned[k];
        }
        if (columns.size == 0) continue;
        columns[row] = static_cast<std::int32_t>(owns[i].column);
        values[row] = owns[i].value == 0 ? 0 : owns[i].value * factor;
      }
      runCounts[at / kTileRows] = next - first;
    });
    for (Index at = 0; at < count; at += kTileRows) {
      for (const Run run : Span<const Run>(runs).segment(at, runCounts[at / kTileRows])) {
        if (run.group < 0 || run.group >= sums.cols) continue;
        double* const sum = sums.at(0, run.group);
        for (Index k = 0; k < width; ++k) sum[k] += run.factor * run.cells[k];
      }
    }
  }
  return exactRows;
}

void sumWindows(ConstMatrixView turned, MatrixView sums, const Context& context) {
  expectColumnMajor(turned, sums.rows, turned.cols);
  expectColumnMajor(sums, turned.rows, sums.cols);
  const Index lag = turned.cols - sums.cols;
  expect(lag >= 0, "no more windows than rows");
  // A running sum is begun afresh in each range, so that its rounding cannot build up.
  context.sizedFor(passWork(sums)).parallelRanges(sums.cols, std::max(kTileRows, lag), [&](Index first, Index count) {
    fill(sums.middleCols(first, 1), 0);
    for (Index j = first; j <= first + lag; ++j) addScaled(1, turned.col(j), sums.col(first));
    for (Index j = first + 1; j < first + count; ++j) {
      for (Index k = 0; k < sums.rows; ++k) sums(k, j) = sums(k, j - 1) - turned(k, j - 1) + turned(k, j + lag);
    }
  });
}

Index mergeEntries(IndexView groups, IndexView columns, VectorView values, Index width, IndexView starts,
                   const Context& context) {
  expectSize(columns, groups.size);
  expectSize(values, groups.size);
  expect(starts.size > 0 && width >= 0 && width <= INT32_MAX, "room for the groups");
  const Indices given(groups.begin(), groups.end());
  expectIndices(given, starts.size - 1);
  Indices bounds(starts.size);
  for (const Index group : given) ++bounds[group];
  std::partial_sum(bounds.begin(), bounds.end(), bounds.begin());
  Indices sortedColumns(groups.size);
  Vector sortedValues(groups.size);
  for (Index k = groups.size - 1; k >= 0; --k) {
    const Index place = --bounds[given[k]];
    sortedColumns[place] = columns[k];
    sortedValues[place] = values[k];
  }
  context.checkpoint(0.5);

  GroupReader reader({bounds, 0, sortedColumns, sortedValues}, width);
  std::int32_t count = 0;
  for (Index group = 0; group + 1 < starts.size; ++group) {
    starts[group] = count;
    for (const auto& [column, value] : reader.read(group)) {
      groups[count] = static_cast<std::int32_t>(group);
      columns[count] = static_cast<std::int32_t>(column);
      values[count++] = value;
    }
  }
  return starts[starts.size - 1] = count;
}

bool addToMeat(ConstMatrixView sums, Entries entries, double weight, Meat meat, const Context& context) {
  expectColumnMajor(sums, sums.rows, sums.cols);
  meat.expectFor({sums.transposed(), meat.own});
  if (!sums.empty()) {
    const Workspace square(sums.rows, sums.rows);
    multiplyByOwnTranspose(sums, square, context);
    for (Index j = 0; j < square.cols; ++j) addScaled(weight, square.col(j), meat.dense.col(j));
  }
  if (meat.own.size == 0) return false;

  GroupReader reader(entries, meat.own.size);
  expect(entries.groups() == sums.cols, "entries for each group");
  bool hasPairs = false;
  for (Index group = 0; group < sums.cols; ++group) {
    if (group % kTileRows == 0) context.checkpoint(1);
    const std::vector<GroupReader::Cell>& cells = reader.read(group);
    hasPairs |= cells.size() > 1;
    for (const auto& [column, value] : cells) {
      meat.own[column] += weight * value * value;
      addScaled(weight * value, sums.col(group), meat.mixed.col(column));
    }
  }
  return hasPairs;
}

}  // namespace eigenstat::core
