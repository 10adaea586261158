#include "core/tensor/contraction.h"

#include <cstdlib>
#include <numeric>

#include "core/array/vector_algebra.h"
#include "core/dense/product.h"
#include "core/runtime/workspace.h"
#include "core/tensor/strided_copy.h"

namespace eigenstat::core {
namespace {

/// One side of a product: a row for each position of its free axes, and a column for each of its summed ones.
struct Factor {
  /// With its first axes summed in this order.
  Factor(const ConstTensorView& view, const Indices& order)
      : data(view.data), free(axesOf(view, static_cast<int>(order.size()), view.rank)) {
    for (const int k : order) summed.append({view.sizes[k], view.strides[k], summed.count()});
  }

  bool isMatrix() const { return free.rank() <= 1 && summed.rank() <= 1; }
  Index cellsToCopy() const { return isMatrix() ? 0 : free.count() * summed.count(); }

  /// The rows along the first free axis, from `offset`. Only for a single summed axis.
  ConstMatrixView slice(Index offset) const {
    return {data + offset, free[0].size, summed[0].size, free[0].from, summed[0].from};
  }

  /// In place where the strides allow, or else in `spare`.
  ConstMatrixView matrix(Workspace& spare, const Context& context) const {
    if (isMatrix()) return slice(0);
    // The copy keeps whichever direction is contiguous.
    const bool byRows = free[0].from != 1;
    const Axes& inner = byRows ? summed : free;
    const Axes& outer = byRows ? free : summed;
    spare = Workspace(inner.count(), outer.count());
    Axes axes = inner;
    for (const Axis& axis : outer) axes.append({axis.size, axis.from, axis.to * spare.rows});
    copyAlong(axes, data, spare.data, context.quiet());
    return byRows ? spare.transposed() : spare;
  }

  const double* data;
  Axes free;
  Axes summed;
};

/// The first `pairs` axes, in the order in which they lie in memory.
Indices storageOrder(const ConstTensorView& view, Index pairs) {
  Indices order(pairs);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int i, int j) { return std::abs(view.strides[i]) < std::abs(view.strides[j]); });
  return order;
}

/// Whether one product per slice of `factor` is faster than copying it. Each product packs `other` again, so if `other`
/// is large the copy is cheaper.
bool isWorthSlicing(const Factor& factor, const Factor& other) {
  constexpr Index kMinRows = 24;
  constexpr Index kMinCells = 1024;
  constexpr Index kMaxOtherRows = 256;
  const Index rows = factor.free[0].size;
  return factor.summed.rank() == 1 && factor.free.rank() > 1 && rows >= kMinRows &&
         rows * factor.summed.count() >= kMinCells && other.free.count() <= kMaxOtherRows;
}

/// out = factor · otherᵀ
void multiplySlices(const Factor& factor, ConstMatrixView other, MatrixView out, const Context& context) {
  constexpr Index kMinSlicesToShare = 8;
  Axes slices = factor.free;
  const Index rows = slices.take(0).size;
  const bool sharesSlices = slices.count() >= kMinSlicesToShare;
  const Context sized = context.sizedFor(productWork(out.rows, out.cols + 8, other.cols));
  const auto multiplyOne = [&](Index k, const Context& step) {
    multiply(factor.slice(slices.after(k).from), other.transposed(), out.middleRows(k * rows, rows), step);
  };
  if (sharesSlices) return sized.parallelFor(slices.count(), [&](Index k) { multiplyOne(k, context.serial()); });
  const double share = 1 / static_cast<double>(slices.count());
  for (Index k = 0; k < slices.count(); ++k)
    multiplyOne(k, context.part(static_cast<double>(k) * share, static_cast<double>(k + 1) * share));
}

}  // namespace

void contract(ConstTensorView a, ConstTensorView b, Index pairs, VectorView out, const Context& context) {
  expect(pairs >= 0 && pairs <= std::min(a.rank, b.rank) && std::equal(a.sizes, a.sizes + pairs, b.sizes),
         "pairs of axes of the same size");
  // The pairs can be summed in any order, so take the one that leaves less to copy.
  const auto cellsToCopy = [&](const Indices& order) {
    return Factor(a, order).cellsToCopy() + Factor(b, order).cellsToCopy();
  };
  const Indices orderOfA = storageOrder(a, pairs);
  const Indices orderOfB = storageOrder(b, pairs);
  const Indices& order = cellsToCopy(orderOfB) < cellsToCopy(orderOfA) ? orderOfB : orderOfA;
  const Factor left(a, order);
  const Factor right(b, order);
  const MatrixView product(out.data, left.free.count(), right.free.count());
  expectSize(out, product.rows * product.cols);

  Workspace spares[2];
  if (isWorthSlicing(left, right)) return multiplySlices(left, right.matrix(spares[0], context), product, context);
  if (isWorthSlicing(right, left))
    return multiplySlices(right, left.matrix(spares[0], context), product.transposed(), context);
  const ConstMatrixView rows = left.matrix(spares[0], context);
  const ConstMatrixView columns = right.matrix(spares[1], context).transposed();
  if (out.size > 1) return multiply(rows, columns, product, context);
  out[0] = dotProduct(rows.transposed(), columns, context);
}

}  // namespace eigenstat::core
