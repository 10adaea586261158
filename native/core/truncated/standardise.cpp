#include "core/truncated/standardise.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/sparse/product.h"
#include "core/stats/moments.h"

namespace eigenstat::core::truncated {
namespace {

constexpr Index kRun = 1024;

/// Of one column, in any layout, times `power`.
Moments momentsOf(ConstMatrixView column, double power) {
  Moments moments;
  double run[kRun];
  for (Index top = 0; top < column.rows; top += kRun) {
    const Index count = std::min(kRun, column.rows - top);
    for (Index i = 0; i < count; ++i) run[i] = column(top + i, 0) * power;
    moments.merge(Moments::of({run, count}));
  }
  return moments;
}

/// Writes the ColumnParts of a column made of `cells` and `zeros` implicit zeros. Returns false if it is not finite.
bool measure(ConstVectorView cells, Index zeros, bool center, VectorView parts) {
  const double largest = maxAbs(cells);
  if (std::isnan(largest)) return false;
  parts[kPower] = normalisingFactor(largest);
  Moments moments = momentsOf(asColumn(cells), parts[kPower]);
  moments.merge({static_cast<double>(zeros), 0, 0, 0});
  parts[kCentre] = center ? moments.centre + moments.sum / moments.count : 0;
  parts[kWeight] = std::sqrt(std::max(moments.about(parts[kCentre]).squares, 0.0));
  return true;
}

}  // namespace

void measureDenseColumns(ConstMatrixView a, bool center, MatrixView columns, const Context& context) {
  expectColumnMajor(columns, kColumnParts, a.cols);
  std::atomic<bool> isFinite{true};
  forColumnRanges(a, context, [&](Index first, Index count) {
    const ConstMatrixView part = a.middleCols(first, count);
    const Workspace spare = part.hasContiguousColumns() ? Workspace() : copyOf(part, context.serial());
    for (Index j = 0; j < count; ++j) {
      if (!measure(spare.empty() ? part.col(j) : ConstVectorView(spare.col(j)), 0, center, columns.col(first + j))) {
        isFinite = false;
      }
    }
  });
  if (!isFinite) reportNotFinite(a, "$a");
}

void measureSparseColumns(sparse::SparseView a, bool center, MatrixView columns, const Context& context) {
  sparse::expectLengths(a);
  expectColumnMajor(columns, kColumnParts, a.cols);
  Vector cells;
  for (Index j = 0; j < a.cols; ++j) {
    if (j % kRun == 0) context.checkpoint();
    cells.clear();
    sparse::forEntries(a, j, [&](Index i, double value) {
      if (!std::isfinite(value)) sparse::reportNotFiniteEntry(i, j, value);
      cells.push_back(value);
    });
    measure(cells, a.rows - sparse::sizeOf(cells), center, columns.col(j));
  }
}

double weighColumns(MatrixView columns, Index rows, bool scale) {
  expectColumnMajor(columns, kColumnParts, columns.cols);
  double longest = 0;
  for (Index j = 0; j < columns.cols; ++j) {
    if (scale && columns(kWeight, j) == 0) {
      throw Error(kValue, "expected column ", j, " of $a to vary, so that it can be scaled; got the constant ",
                  columns(kCentre, j) / columns(kPower, j));
    }
    longest = std::max(longest, columns(kWeight, j) / columns(kPower, j));
  }
  if (!scale && !std::isfinite(longest)) reportOverflow();
  const double factor = scale ? 1 : normalisingFactor(longest);
  const double root = std::sqrt(static_cast<double>(std::max<Index>(rows - 1, 1)));
  for (Index j = 0; j < columns.cols; ++j) {
    double& weight = columns(kWeight, j);
    if (weight > 0) weight = scale ? root / weight : factor / columns(kPower, j);
  }
  return 1 / factor;
}

void standardiseSparse(sparse::SparseView a, ConstMatrixView columns, VectorView values, const Context& context) {
  sparse::expectLengths(a);
  expectShape(columns, kColumnParts, a.cols);
  expectSize(values, a.values.size);
  context.quiet().sizedFor(sparse::workOf(a)).parallelRanges(a.cols, a.cols / 64 + 1, [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      const Index start = sparse::readOnce(a.starts[j]);
      const Index end = sparse::readOnce(a.starts[j + 1]);
      if (start < 0 || end < start || end > values.size) sparse::reportBadStarts(j, start, end, values.size);
      const double centre = end - start == a.rows ? columns(kCentre, j) : 0;
      for (Index k = start; k < end; ++k) values[k] = (a.values[k] * columns(kPower, j) - centre) * columns(kWeight, j);
    }
  });
}

void centreBlock(MatrixView block, const Context& context) {
  expectColumnMajor(block, block.rows, block.cols);
  forEachColumn(block, context, [&](Index j) {
    const Moments moments = momentsOf(block.middleCols(j, 1), 1);
    // Subtract the two parts of the mean separately, since adding them first would round away the second.
    const double rest = moments.sum / moments.count;
    for (double& cell : block.col(j)) cell = cell - moments.centre - rest;
  });
}

void weighRows(ConstMatrixView from, ConstMatrixView columns, MatrixView to, const Context& context) {
  expectShape(columns, kColumnParts, from.rows);
  expectColumnMajor(to, from.rows, from.cols);
  forEachColumn(to, context, [&](Index k) {
    for (Index j = 0; j < to.rows; ++j) to(j, k) = from(j, k) * columns(kPower, j) * columns(kWeight, j);
  });
}

}  // namespace eigenstat::core::truncated
