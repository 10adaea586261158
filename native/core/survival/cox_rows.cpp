#include "core/survival/cox_rows.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/design/split.h"

namespace eigenstat::core {
namespace {

using namespace simd;

constexpr Index kTileRows = 256;
constexpr Index kTaskRows = 1 << 14;
constexpr Index kLookAhead = 16;
/// Up to this many places, packing the operands of the general product costs more than its speed saves.
constexpr Index kMaxNarrow = 32;

CoxShape shapeOf(const SplitDesign& split) {
  const Index dense = roundUp(static_cast<Index>(split.denseColumns.size()), kCoxPadding);
  return {dense, dense + roundUp(static_cast<Index>(split.sparseColumns.size()), kCoxPadding), split.slots};
}

bool isSign(double value) { return value == 0 || std::abs(value) == 1; }

/// Each task's findings about the places, in a column of each.
struct Sizes {
  Sizes(Index places, Index tasks) : largest(places, tasks), sums(places, tasks), others(places, tasks) {
    for (const Workspace* part : {&largest, &sums, &others}) fill(*part, 0);
  }

  Workspace largest;
  Workspace sums;
  /// 1 where some value is not −1, 0 or 1.
  Workspace others;
};

void scatterDense(const SplitDesign& split, ConstIndexView positions, Index first, MatrixView tile, MatrixView dense,
                  VectorView others) {
  const auto cols = static_cast<Index>(split.denseColumns.size());
  split.readDense(first, tile.leftCols(cols));
  for (Index j = 0; j < cols; ++j) {
    if (others[j] == 0 && !std::all_of(tile.col(j).begin(), tile.col(j).end(), isSign)) others[j] = 1;
  }
  for (Index i = 0; i < tile.rows; ++i) {
    const double* const next = dense.at(0, positions[std::min(first + i + kLookAhead, positions.size - 1)]);
    for (Index j = 0; j < dense.rows; j += kCoxPadding) platform::prefetchToWrite(next + j);
    double* const to = dense.at(0, positions[first + i]);
    for (Index j = 0; j < dense.rows; ++j) to[j] = tile(i, j);
  }
}

/// The median of a stratum's first, middle and last rows. Unlike a mean, it is not drawn to an outlier, and it turns a
/// column that is constant in the stratum into exact zeros.
void findCentre(ConstMatrixView stratum, double* centre) {
  for (Index j = 0; j < stratum.rows; j += kLanes) {
    const Packet a = load(stratum.at(j, 0));
    const Packet b = load(stratum.at(j, stratum.cols / 2));
    const Packet c = load(stratum.at(j, stratum.cols - 1));
    store(centre + j, pmax(pmin(a, b), pmin(pmax(a, b), c)));
  }
}

/// Calls visit(task, the row's cells, its stratum's centre) for each row.
template <class Visit>
void forEachRow(MatrixView dense, ConstIndexView ends, ConstMatrixView centres, const Context& context,
                const Visit& visit) {
  context.parallelRanges(dense.cols, kTaskRows, [&](Index first, Index count) {
    Index stratum = std::upper_bound(ends.begin(), ends.end(), first) - ends.begin();
    for (Index i = first; i < first + count; ++i) {
      while (ends[stratum] <= i) ++stratum;
      visit(first / kTaskRows, dense.at(0, i), centres.at(0, stratum));
    }
  });
}

}  // namespace

void addOuterProducts(ConstMatrixView a, ConstMatrixView b, MatrixView sums, const Context& context) {
  if (a.rows > kMaxNarrow)
    return updateByProduct(a, b.transposed(), sums.block(0, 0, a.rows, a.rows), Update::Add, context, Triangle::Upper);
  for (Index j = 0; j < a.rows; j += kCoxPadding) {
    for (Index i = 0; i < j + kCoxPadding; i += kLanes) {
      Packet block[kCoxPadding];
      for (Packet& sum : block) sum = broadcast(0);
      const double* left = a.data + i;
      const double* right = b.data + j;
      for (Index k = 0; k < a.cols; ++k, left += a.colStride, right += b.colStride) {
        const Packet cells = load(left);
#pragma GCC unroll 8
        for (Index c = 0; c < kCoxPadding; ++c) block[c] = pmadd(cells, broadcast(right[c]), block[c]);
      }
      for (Index c = 0; c < kCoxPadding; ++c) store(sums.at(i, j + c), load(sums.at(i, j + c)) + block[c]);
    }
  }
}

void expectEnds(ConstIndexView ends, Index total) {
  expect(
      beginOf(ends, ends.size) == total && (ends.size == 0 || ends[0] >= 0) && std::is_sorted(ends.begin(), ends.end()),
      "ends that ascend to the total");
}

void CoxRows::check(Index designCols) const {
  expectColumnMajor(dense, dense.rows, count());
  expectColumnMajor(values, values.rows, count());
  expect(dense.rows % kCoxPadding == 0 && places() % kCoxPadding == 0 && dense.rows <= places(), "padded rows");
  expect(designCols <= places() && (values.empty() || values.colStride == values.rows), "a place for each column");
  expectSize(cells, values.rows * count());
  for (const Index column : columns) expect(column < designCols, "columns of the design");
  for (const Index place : cells) expect(place < places(), "cells within a row");
}

CoxShape coxShape(DesignArrays arrays) {
  const Design design(arrays);
  return shapeOf(SplitDesign(design, true));
}

void gatherCoxRows(DesignArrays arrays, ConstIndexView order, ConstIndexView ends, IndexView columns, MatrixView dense,
                   MatrixView values, IndexView cells, VectorView scales, IndexView isSigns, const Context& context) {
  const Design design(arrays);
  const SplitDesign split(design, true);
  const CoxShape shape = shapeOf(split);
  const Index rows = design.rows;
  expectSize(order, rows);
  expectIndices(order, rows);
  expectEnds(ends, rows);
  expectSize(columns, shape.places);
  expectColumnMajor(dense, shape.densePlaces, rows);
  expectColumnMajor(values, shape.slots, rows);
  expectSize(cells, shape.slots * rows);
  expectSize(scales, design.cols);
  expectSize(isSigns, design.cols);
  std::fill(columns.begin(), columns.end(), -1);
  std::copy(split.denseColumns.begin(), split.denseColumns.end(), columns.begin());
  std::copy(split.sparseColumns.begin(), split.sparseColumns.end(), columns.begin() + dense.rows);

  Indices positions(rows, -1);
  for (Index i = 0; i < rows; ++i) positions[order[i]] = static_cast<std::int32_t>(i);
  expectIndices(positions, rows);
  const Sizes sizes(shape.places, ceilDiv(rows, kTaskRows));
  prepareToFill(dense.data, dense.rows * rows * Index{sizeof(double)});
  context.part(0, 0.7).parallelRanges(rows, kTaskRows, [&](Index start, Index taskRows) {
    const Index task = start / kTaskRows;
    const Workspace tile(std::min(kTileRows, taskRows), dense.rows);
    fill(tile, 0);
    for (Index first = start; first < start + taskRows; first += kTileRows) {
      const Index count = std::min(kTileRows, start + taskRows - first);
      scatterDense(split, positions, first, tile.topRows(count), dense, sizes.others.col(task));
      const SparseTile sparse(split, first, count);
      for (Index k = 0; k < count * shape.slots; ++k) {
        const Index position = positions[first + k % count];
        const Index place = sparse.cells[k] < 0 ? -1 : dense.rows + sparse.cells[k];
        cells[position * shape.slots + k / count] = static_cast<std::int32_t>(place);
        values(k / count, position) = sparse.values[k];
        if (place < 0) continue;
        sizes.largest(place, task) = std::max(sizes.largest(place, task), std::abs(sparse.values[k]));
        if (!isSign(sparse.values[k])) sizes.others(place, task) = 1;
      }
    }
  });

  const Workspace centres(dense.rows, ends.size);
  for (Index s = 0; s < ends.size; ++s) {
    const Index first = beginOf(ends, s);
    if (ends[s] > first) findCentre(dense.middleCols(first, ends[s] - first), centres.at(0, s));
  }
  const Index width = dense.rows;
  const Packet share = broadcast(1 / static_cast<double>(std::max<Index>(rows, 1)));
  forEachRow(dense, ends, centres, context.part(0.7, 0.85), [&](Index task, const double* row, const double* centre) {
    double* const largest = sizes.largest.at(0, task);
    double* const sums = sizes.sums.at(0, task);
    for (Index j = 0; j < width; j += kLanes) {
      const Packet size = pabs<Packet>(load(row + j) - load(centre + j));
      store(largest + j, pmax(size, load(largest + j)));
      store(sums + j, pmadd(size, share, load(sums + j)));
    }
  });

  Vector factors(shape.places, 1.0);
  for (Index place = 0; place < shape.places; ++place) {
    if (columns[place] < 0) continue;
    double largest = 0, mean = 0, others = 0;
    for (Index task = 0; task < sizes.sums.cols; ++task) {
      largest = std::max(largest, sizes.largest(place, task));
      mean += sizes.sums(place, task);
      others += sizes.others(place, task);
    }
    // This is near the root mean square, and needs no square that could overflow.
    factors[place] = normalisingFactor(place < width ? std::sqrt(largest) * std::sqrt(mean) : largest);
    scales[columns[place]] = factors[place];
    isSigns[columns[place]] = others == 0;
  }
  forEachRow(dense, ends, centres, context.part(0.85, 1), [&](Index, double* row, const double* centre) {
    for (Index j = 0; j < width; j += kLanes) store(row + j, (load(row + j) - load(centre + j)) * load(&factors[j]));
  });
  for (Index i = 0; i < rows && shape.slots > 0; ++i) {
    for (Index k = 0; k < shape.slots; ++k) values(k, i) *= factors[std::max(cells[i * shape.slots + k], 0)];
  }
}

}  // namespace eigenstat::core
