#include "core/truncated/sparse_operator.h"

#include <cmath>
#include <cstring>

#include "core/runtime/mix_bits.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/sparse/product.h"
#include "core/sparse/symmetric.h"

namespace eigenstat::core::truncated {

using namespace sparse;

namespace {

/// This many vectors are interleaved row by row, so that a matrix entry costs one memory access for all of them.
constexpr Index kWidth = 4;
typedef double Row __attribute__((vector_size(kWidth * sizeof(double)), may_alias));

/// How many columns make a task.
Index stepOf(const SparseView& a) { return std::clamp<Index>((a.cols << 15) / (a.values.size + 1), 16, 8192); }

/// A hash that is equal for an entry and its mirror image.
std::uint64_t hashOf(Index i, Index j, double value) {
  std::uint64_t bits;
  std::memcpy(&bits, &value, sizeof bits);
  return mixBits(mixBits(static_cast<std::uint64_t>(std::min(i, j) << 32 | std::max(i, j))) + bits);
}

/// Calls finish(j, sum) with row j of aᵀ x, for each of these columns.
template <class Finish>
void gather(const SparseView& a, Index first, Index count, const double* x, const Finish finish) {
  constexpr Index kAhead = 48;
  const Int* const starts = a.starts.data;
  const Int* const indices = a.indices.data;
  const double* const values = a.values.data;
  const Index entries = a.values.size;
  const auto rows = static_cast<std::uint32_t>(a.rows);
  const auto address = reinterpret_cast<std::uintptr_t>(x);
  Index k = readOnce(starts[first]);
  for (Index j = first; j < first + count; ++j) {
    const Index end = readOnce(starts[j + 1]);
    if (k < 0 || end < k || end > entries) reportBadStarts(j, k, end, entries);
    const Index ahead = end + kAhead <= entries ? kAhead : 0;
    Row sum = {};
    for (; k < end; ++k) {
      platform::prefetch(
          reinterpret_cast<const void*>(address + static_cast<std::uint32_t>(indices[k + ahead]) * sizeof(Row)));
      const Index i = readOnce(indices[k]);
      if (static_cast<std::uint32_t>(i) >= rows) reportBadRow(j, i, -1, rows);
      sum += values[k] * *reinterpret_cast<const Row*>(x + i * kWidth);
    }
    finish(j, sum);
  }
}

/// For at most kWidth vectors.
void multiplyGroup(const SparseView& a, const Chebyshev& p, ConstMatrixView x, MatrixView y, double* current,
                   const Context& context) {
  context.parallelRanges(x.rows, 8192, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) {
      for (Index k = 0; k < kWidth; ++k) current[i * kWidth + k] = k < x.cols ? x(i, k) : 0;
    }
  });
  double* previous = current + x.rows * kWidth;
  const double centre = p.centre;
  for (Index degree = 1; degree <= p.degree; ++degree) {
    const double factor = (degree == 1 ? 1 : 2) / p.radius;
    const bool isLast = degree == p.degree;
    context.parallelRanges(a.cols, stepOf(a), [&](Index first, Index count) {
      gather(a, first, count, current, [=](Index j, const Row& product) {
        Row next = product;
        if (centre != 0) next -= centre * *reinterpret_cast<const Row*>(current + j * kWidth);
        next *= factor;
        if (degree > 1) next -= *reinterpret_cast<const Row*>(previous + j * kWidth);
        if (!isLast) *reinterpret_cast<Row*>(previous + j * kWidth) = next;
        for (Index k = 0; isLast && k < kWidth; ++k) {
          if (k < y.cols) y.data[j + k * y.colStride] = next[k];
        }
      });
    });
    std::swap(current, previous);
  }
}

}  // namespace

SparseFacts inspectSparse(SparseView a, const Context& context) {
  expectSquare(a);
  struct Part {
    std::uint64_t balance = 0;
    double lowest = HUGE_VAL;
    double highest = -HUGE_VAL;
  };
  const Index step = stepOf(a);
  std::vector<Part> parts(ceilDiv(a.cols, step));
  context.quiet().sizedFor(workOf(a)).parallelRanges(a.cols, step, [&](Index first, Index count) {
    Part part;
    for (Index j = first; j < first + count; ++j) {
      double own = 0;
      double radius = 0;
      forEntries(a, j, [&](Index i, double value) {
        if (!std::isfinite(value)) reportNotFiniteEntry(i, j, value);
        (i == j ? own : radius) += i == j ? value : std::abs(value);
        part.balance += hashOf(i, j, value) * static_cast<std::uint64_t>((i > j) - (i < j));
      });
      part.lowest = std::min(part.lowest, own - radius);
      part.highest = std::max(part.highest, own + radius);
    }
    parts[first / step] = part;
  });
  Part all;
  for (const Part& part : parts) {
    all = {all.balance + part.balance, std::min(all.lowest, part.lowest), std::max(all.highest, part.highest)};
  }
  return {all.balance == 0, all.lowest, all.highest};
}

Compressed symmetriseSparse(SparseView a) { return symmetrise(loadFinite(a), Halves::Both); }

void sparseTransposedTimes(SparseView a, Chebyshev p, ConstMatrixView x, MatrixView y, VectorView scratch,
                           const Context& context) {
  expectLengths(a);
  expect(p.degree > 0 && p.degree < 1000, "a degree from 1 to 999");
  if (p.degree > 1 || p.centre != 0) expectSquare(a);
  expectShape(x, a.rows, x.cols);
  expectColumnMajor(y, a.cols, x.cols);
  // The extra row allows aligning the scratch space, so that no row straddles two cache lines.
  expect(scratch.size >= kWidth * (a.rows * (p.degree > 1 ? 2 : 1) + 1), "room for a block of vectors");
  double* const aligned = scratch.data + -reinterpret_cast<std::uintptr_t>(scratch.data) % sizeof(Row) / sizeof(double);
  for (Index first = 0; first < x.cols; first += kWidth) {
    const Index count = std::min(kWidth, x.cols - first);
    multiplyGroup(a, p, x.middleCols(first, count), y.middleCols(first, count), aligned,
                  context.quiet().sizedFor(2 * workOf(a)));
  }
}

}  // namespace eigenstat::core::truncated
