#include "core/penalized/gram.h"

#include <cmath>
#include <numeric>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"

namespace eigenstat::core::penalized {
namespace {

/// The number of rows that the matrix product sums in one block.
constexpr Index kTileRows = 256;
/// From this size on, the product itself runs well in parallel, and a matrix for each slice of rows would be large.
constexpr Index kMinThreadedColumns = 512;

/// Adds rows to the Gram matrices, a tile at a time. A tile's rows are sorted by group.
class GramAdder {
 public:
  GramAdder(const Columns& x, ConstVectorView y, ConstVectorView w, ConstIndexView groupOf, Index groups, Index height)
      : x_(x),
        y_(y),
        w_(w),
        groupOf_(groupOf),
        ends_(groups),
        order_(identityOrder(height)),
        roots_(height),
        // Columns whose addresses differ by a power of two would compete for the same cache sets.
        tile_(roundUp(height, 16) + 8, x.denseCount() + 1 + (y.size > 0)) {}

  void add(Index first, Index count, const std::vector<Workspace>& grams, const Context& context) {
    sortRows(first, count);
    for (Index i = 0; i < count; ++i) roots_[i] = std::sqrt(w_[first + order_[i]]);
    const MatrixView tile = tile_.topRows(count);
    forEachColumn(tile, context, [&](Index k) { readColumn(k, first, tile.col(k)); });
    for (Index group = 0, start = 0; group < sizeOf(ends_); start = ends_[group++]) {
      if (ends_[group] == start) continue;
      const ConstMatrixView rows = tile.middleRows(start, ends_[group] - start);
      updateByProduct(rows.transposed(), rows, grams[group].corner(x_.sparseCount, x_.sparseCount), Update::Add,
                      context, Triangle::Lower);
      if (x_.sparseCount > 0) addSparse(first, start, ends_[group], grams[group]);
    }
  }

 private:
  void sortRows(Index first, Index count) {
    if (ends_.size() == 1) return void(ends_[0] = count);
    std::fill(ends_.begin(), ends_.end(), 0);
    for (Index i = 0; i < count; ++i) ++ends_[groupOf_[first + i]];
    for (Index group = 0, start = 0; group < sizeOf(ends_); ++group) start += std::exchange(ends_[group], start);
    for (Index i = 0; i < count; ++i) order_[ends_[groupOf_[first + i]]++] = static_cast<std::int32_t>(i);
  }

  void readColumn(Index k, Index first, VectorView to) const {
    const Index j = x_.sparseCount + k;
    const double* const roots = roots_.data();
    if (j == x_.cols) return void(std::copy_n(roots, to.size, to.data));
    const double* const cells = (j < x_.cols ? x_.cells[j] : y_.data) + first;
    const double centre = j < x_.cols ? x_.centres[j] : 0;
    const double unit = j < x_.cols ? x_.units[j] : 1;
    if (ends_.size() == 1) {
      for (Index i = 0; i < to.size; ++i) to[i] = (cells[i] - centre) * unit * roots[i];
    } else {
      const std::int32_t* const order = order_.data();
      for (Index i = 0; i < to.size; ++i) to[i] = (cells[order[i]] - centre) * unit * roots[i];
    }
  }

  /// A pair of sparse columns is added on either side of the diagonal, as its entries come.
  void addSparse(Index first, Index start, Index end, MatrixView gram) const {
    const sparse::Int* const indices = x_.byRow.indices.data();
    const double* const values = x_.byRow.values.data();
    const Index width = tile_.cols;
    Vector dense(width);
    for (Index i = start; i < end; ++i) {
      const Index row = first + order_[i];
      for (Index k = 0; k < width; ++k) dense[k] = tile_(i, k) * roots_[i];
      const double weight = w_[row];
      for (Index a = x_.byRow.starts[row], last = x_.byRow.starts[row + 1]; a < last; ++a) {
        double* const column = gram.at(0, indices[a]);
        const double value = values[a];
        for (Index b = a; b < last; ++b) column[indices[b]] += weight * value * values[b];
        double* const below = column + x_.sparseCount;
        for (Index k = 0; k < width; ++k) below[k] += value * dense[k];
      }
    }
  }

  const Columns& x_;
  const ConstVectorView y_;
  const ConstVectorView w_;
  const ConstIndexView groupOf_;
  std::vector<Index> ends_;
  Indices order_;
  Vector roots_;
  const Workspace tile_;
};

/// The result is a power of two that depends only on the shape, and not on the number of threads.
Index sliceCount(const Columns& x, Index cells) {
  constexpr Index kMaxCells = 1 << 22;
  constexpr Index kMinRows = 2048;
  if (x.denseCount() >= kMinThreadedColumns) return 1;
  Index slices = 1;
  while (slices < 16 && 2 * slices * kMinRows <= x.rows && 2 * slices * cells <= (slices == 1 ? 4 : 1) * kMaxCells)
    slices *= 2;
  return slices;
}

}  // namespace

std::vector<Workspace> weightedGrams(const Columns& x, ConstVectorView y, ConstVectorView w, ConstIndexView groupOf,
                                     Index groups, const Context& context) {
  const Index size = x.cols + 1 + (y.size > 0);
  const Index slices = sliceCount(x, groups * size * size);
  // The sizes of a tile's groups vary, and should seldom need a second step of the product.
  const Index height = std::min(x.rows, groups == 1 ? (slices == 1 ? 4 : 1) * kTileRows : groups * (kTileRows - 32));
  const Index step = roundUp(ceilDiv(x.rows, slices), 8);
  std::vector<std::vector<Workspace>> sums(ceilDiv(x.rows, step));
  context.parallelRanges(x.rows, step, [&](Index start, Index total) {
    std::vector<Workspace>& grams = sums[start / step];
    for (Index group = 0; group < groups; ++group) fill(grams.emplace_back(size, size), 0);
    GramAdder adder(x, y, w, groupOf, groups, height);
    for (Index done = 0; done < total; done += height) {
      if (slices == 1) context.checkpoint(static_cast<double>(done) / static_cast<double>(total));
      adder.add(start + done, std::min(height, total - done), grams, slices == 1 ? context.quiet() : context.serial());
    }
  });
  for (Index group = 0; group < groups; ++group) {
    const MatrixView gram = sums[0][group];
    forEachColumn(gram, context, [&](Index j) {
      for (Index slice = 1; slice < sizeOf(sums); ++slice) addScaled(1, sums[slice][group].col(j), gram.col(j));
    });
    for (Index i = 0; i < x.sparseCount; ++i) {
      for (Index j = 0; j < i; ++j) {
        if (gram(j, i) != 0) gram(i, j) += gram(j, i);
      }
    }
    mirrorLower(gram, context.quiet());
  }
  return std::move(sums[0]);
}

double passesPerGram(const Columns& x) {
  const auto rows = static_cast<double>(x.rows);
  const auto dense = static_cast<double>(x.denseCount());
  const auto cols = static_cast<double>(x.cols);
  const double entries = static_cast<double>(x.sparseEntries()) / rows;
  // The costs are per row, in units of one dense cell read from memory.
  const double pass = 8 + dense + 4 * entries;
  const double gram = dense * (1 + dense / 30) + entries * (3 + entries + dense / 2) + 8 * cols * cols / rows;
  return gram / pass;
}

Vector centreGram(MatrixView gram, Index ones) {
  Vector means(gram.col(ones).begin(), gram.col(ones).end());
  const double total = means[ones];
  divideBy(total, means);
  means[ones] = 0;
  for (Index j = 0; j < gram.cols; ++j) {
    const double square = gram(j, j);
    for (Index i = 0; i < gram.rows; ++i) gram(i, j) -= means[i] * means[j] * total;
    // Rounding must not leave a curvature that is negative.
    gram(j, j) = std::max(gram(j, j), 8 * kEpsilon * square);
  }
  for (Index j = 0; j < gram.cols; ++j) gram(j, ones) = gram(ones, j) = j == ones ? total : 0;
  return means;
}

}  // namespace eigenstat::core::penalized
