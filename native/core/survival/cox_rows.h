#pragma once

#include <optional>

#include "core/design/design.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/simd.h"
#include "core/runtime/workspace.h"

// A design as the partial likelihood reads it: row by row, in the order of time. Its dense columns are centred within
// each stratum, which changes no estimate, and a large factor keeps one cell for each row.
namespace eigenstat::core {

/// The dense places of a row, and all its places, are padded to a multiple of this, which every packet divides.
inline constexpr Index kCoxPadding = 8;

/// sums += factor · x, for a padded `size`.
inline void addPadded(double factor, const double* x, Index size, double* sums) {
  using namespace simd;
  for (Index j = 0; j < size; j += kLanes) store(sums + j, pmadd(broadcast(factor), load(x + j), load(sums + j)));
}

/// Adds at least the upper triangle of a bᵀ to `sums`. All three have padded, contiguous columns.
void addOuterProducts(ConstMatrixView a, ConstMatrixView b, MatrixView sums, const Context& context);

/// For a pass over the rows in order, whose arithmetic would otherwise wait for each new page.
inline void fetchAhead(const double* row, Index width) {
  constexpr std::uintptr_t kBytesAhead = 4096;
  for (Index j = 0; j < width; j += kCoxPadding)
    platform::prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(row + j) + kBytesAhead));
}

struct CoxRows {
  Index count() const { return dense.cols; }
  Index places() const { return columns.size; }
  /// Checks the arrays against each other, and against the number of the design's columns.
  void check(Index designCols) const;

  /// Calls visit(place, value) for each sparse cell of row i.
  template <class Visit>
  void forEachCell(Index i, const Visit& visit) const {
    for (Index k = i * values.rows; k < (i + 1) * values.rows; ++k) {
      if (cells[k] >= 0) visit(Index{cells[k]}, values.data[k]);
    }
  }

  /// sums += factor · row i
  void add(Index i, double factor, double* sums) const {
    addPadded(factor, dense.data + i * dense.colStride, dense.rows, sums);
    forEachCell(i, [&](Index place, double value) { sums[place] += factor * value; });
  }

  /// The design's column in each place, or −1 for padding. The dense ones come first.
  ConstIndexView columns;
  /// Each of these has a column for each row.
  ConstMatrixView dense;
  ConstMatrixView values;
  /// The place of each of `values`, or −1.
  ConstIndexView cells;
};

/// Adds multiples of rows to `sums`, some at a time, so that a running sum stays in registers.
class RowAdder {
 public:
  RowAdder(const CoxRows& rows, double* sums) : rows_(rows), sums_(sums) {}

  void add(Index i, double factor) {
    const double* const row = rows_.dense.data + i * rows_.dense.colStride;
    for (Index j = 0; j < std::min(rows_.dense.rows, kMaxFetched); j += kCoxPadding) platform::prefetch(row + j);
    waiting_[count_++] = {row, factor};
    rows_.forEachCell(i, [&](Index place, double value) { sums_[place] += factor * value; });
    if (count_ == kBatch) flush();
  }

  /// Call before `sums` is read.
  void flush() {
    using namespace simd;
    for (Index j = 0; j < rows_.dense.rows && count_ > 0; j += kLanes) {
      const auto plus = [&](Index k, Packet sum) {
        return pmadd(broadcast(waiting_[k].factor), load(waiting_[k].row + j), sum);
      };
      Packet even = load(sums_ + j), odd = broadcast(0);
      Index k = 0;
      for (; k + 1 < count_; k += 2) {
        even = plus(k, even);
        odd = plus(k + 1, odd);
      }
      store(sums_ + j, (k < count_ ? plus(k, even) : even) + odd);
    }
    count_ = 0;
  }

 private:
  static constexpr Index kBatch = 32;
  static constexpr Index kMaxFetched = 32;

  struct Waiting {
    const double* row;
    double factor;
  };

  const CoxRows& rows_;
  double* const sums_;
  Waiting waiting_[kBatch];
  Index count_ = 0;
};

struct CoxShape {
  Index densePlaces;
  Index places;
  /// The sparse cells of a row.
  Index slots;
};

CoxShape coxShape(DesignArrays arrays);

/// Writes the arrays of CoxRows, and for each of the design's columns the power of two that it was multiplied by.
/// @param order The design's row at each position. `ends` is one past the last position of each stratum.
/// @param isSigns Becomes 1 for a column of only −1, 0 and 1, and otherwise 0.
void gatherCoxRows(DesignArrays arrays, ConstIndexView order, ConstIndexView ends, IndexView columns, MatrixView dense,
                   MatrixView values, IndexView cells, VectorView scales, IndexView isSigns, const Context& context);

/// Checks that `ends` do not descend, and that the last is `total`.
void expectEnds(ConstIndexView ends, Index total);

/// Where run k begins, given where each ends.
inline Index beginOf(ConstIndexView ends, Index k) { return k == 0 ? 0 : ends[k - 1]; }

}  // namespace eigenstat::core
