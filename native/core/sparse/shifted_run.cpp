#include "core/sparse/shifted_run.h"

#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/simd.h"

namespace eigenstat::core::sparse {

using namespace simd;

namespace {

Packet loadStrided(const double* from, Index stride) {
  double lanes[kLanes];
  for (Index k = 0; k < kLanes; ++k) lanes[k] = from[k * stride];
  return simd::load(lanes);
}

/// The number of leading k, up to `count`, for which x[k + lag] − x[k] equals `step`.
Index countSteps(const Int* x, Index lag, Index step, Index count) {
  const auto mismatch = [=](Index k) {
    return static_cast<std::uint32_t>(x[k + lag]) - static_cast<std::uint32_t>(x[k]) - static_cast<std::uint32_t>(step);
  };
  // A loop without an exit is vectorised.
  std::uint32_t any = 0;
  for (Index k = 0; k < count; ++k) any |= mismatch(k);
  if (any == 0) return count;
  Index k = 0;
  while (k < count && mismatch(k) == 0) ++k;
  return k;
}

/// The addresses may lie outside the array, which does no harm.
template <class T>
void prefetch(const T* array, Index first, Index count) {
  const std::uintptr_t start = reinterpret_cast<std::uintptr_t>(array) + first * sizeof(T);
  for (std::size_t byte = 0; byte < count * sizeof(T); byte += 64) {
    platform::prefetch(reinterpret_cast<const void*>(start + byte));
  }
}

}  // namespace

ShiftedRun::ShiftedRun(const SparseView& a, Index first, Index end) {
  const Index start = readOnce(a.starts[first]);
  diagonals_ = readOnce(a.starts[first + 1]) - start;
  if (end - first < kMinColumns || start < 0 || diagonals_ < 1 || diagonals_ > kMaxDiagonals) return;
  // Test the shortest allowed run first, since most columns of most matrices start no run.
  if (countSteps(&a.starts[first], 1, diagonals_, kMinColumns) < kMinColumns) return;
  Index count = countSteps(&a.starts[first], 1, diagonals_, std::min(kMaxRunEntries / diagonals_, end - first));
  if (start + count * diagonals_ > a.values.size) return;

  indices_ = &a.indices[start];
  values_ = &a.values[start];
  Index previous = -1;
  for (Index d = 0; d < diagonals_; ++d) {
    const Index row = readOnce(indices_[d]);
    if (row <= previous) return;
    rows_[d] = static_cast<Int>(previous = row);
  }
  const Index shifted = (count - 1) * diagonals_;
  if (const Index found = countSteps(indices_, diagonals_, 1, shifted); found < shifted) count = 1 + found / diagonals_;
  if (count >= kMinColumns && previous + count <= a.rows) columns_ = count;
}

void ShiftedRun::addDiagonal(Index diagonal, const double* x, double* y) const {
  const Index count = columns_;
  const Index stride = diagonals_;
  // Each diagonal's pass prefetches a part of the next run.
  const Index ahead = (2 * stride - 1 - diagonal) * count;
  prefetch(values_, ahead, count);
  prefetch(indices_, ahead, count);
  if (diagonal == 0) prefetch(x, count, count);
  const double* const values = values_ + diagonal;
  Index k = 0;
  for (; k + kLanes <= count; k += kLanes) {
    // Not fused, so that a product rounds as it does outside a run.
    store(y + k, simd::load(y + k) + loadStrided(values + k * stride, stride) * simd::load(x + k));
  }
  for (; k < count; ++k) y[k] += values[k * stride] * x[k];
}

}  // namespace eigenstat::core::sparse
