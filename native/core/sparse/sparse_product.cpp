// After Gustavson, "Two fast algorithms for sparse matrices: multiplication and permuted transposition" (1978).
#include "core/sparse/sparse_product.h"

#include <numeric>

#include "core/sparse/rearrange.h"

namespace eigenstat::core::sparse {
namespace {

Index lengthOf(const Compressed& a, Index col) { return a.starts[col + 1] - a.starts[col]; }

/// Returns the number of multiplications. Throws early if even a lower bound on the product's entries is too large.
double measure(const Compressed& a, const Compressed& b) {
  double work = 0;
  Index minEntries = 0;
  for (Index j = 0; j < b.cols; ++j) {
    Index longest = 0;
    forEntries(b, j, [&](Index k, double) {
      work += static_cast<double>(lengthOf(a, k));
      longest = std::max(longest, lengthOf(a, k));
    });
    minEntries += longest;
  }
  requireRoomFor(minEntries, "the product");
  return work;
}

/// Counts the entries of each of these columns j of the product, and writes the count to c.starts[j + 1].
void countColumns(const Compressed& a, const Compressed& b, Index first, Index count, Compressed& c) {
  Indices seenIn = filled<Int>(a.rows, -1);
  Index entries = 0;
  for (Index j = first; j < first + count; ++j) {
    Int length = 0;
    forEntries(b, j, [&](Index k, double) {
      forEntries(a, k, [&](Index i, double) { length += std::exchange(seenIn[i], static_cast<Int>(j)) != j; });
    });
    c.starts[j + 1] = length;
    entries += length;
    if (entries > kMaxEntries) requireRoomFor(entries, "the product");
  }
}

void fillColumns(const Compressed& a, const Compressed& b, Index first, Index count, Compressed& c) {
  Indices seenIn = filled<Int>(a.rows, -1);
  Vector sums = filled<double>(a.rows);
  for (Index j = first; j < first + count; ++j) {
    Int* const rows = c.indices.data() + c.starts[j];
    Index length = 0;
    forEntries(b, j, [&](Index k, double factor) {
      forEntries(a, k, [&](Index i, double value) {
        if (std::exchange(seenIn[i], static_cast<Int>(j)) != j) rows[length++] = static_cast<Int>(i);
        sums[i] += value * factor;
      });
    });
    if (length * 32 < a.rows) {
      std::sort(rows, rows + length);
    } else {
      for (Index i = 0, found = 0; found < length; ++i) {
        rows[found] = static_cast<Int>(i);
        found += seenIn[i] == j;
      }
    }
    for (Index k = 0; k < length; ++k) c.values[c.starts[j] + k] = std::exchange(sums[rows[k]], 0);
  }
}

}  // namespace

Compressed matmulSparse(SparseView a, SparseView b, const Context& context) {
  expect(a.cols == b.rows, "as many columns on the left as rows on the right");
  Compressed left = load(a);
  const Compressed right = load(b);
  const bool isRenumbered = a.rows > 8 * a.values.size;
  const Indices oldRows = isRenumbered ? dropEmptyRows(left) : Indices();
  const Context sized = context.sizedFor(20 * measure(left, right));
  // Columns are independent, so the split may vary with the number of threads without changing the result.
  const Index step = b.cols / sized.threads() + 1;

  Compressed c{a.rows, b.cols, filled<Int>(b.cols + 1), {}, {}};
  sized.parallelRanges(b.cols, step, [&](Index first, Index count) { countColumns(left, right, first, count, c); });
  requireRoomFor(std::accumulate(c.starts.begin(), c.starts.end(), Index{0}), "the product");
  std::partial_sum(c.starts.begin(), c.starts.end(), c.starts.begin());
  c.indices = filled<Int>(c.starts.back());
  c.values = filled<double>(c.starts.back());
  sized.parallelRanges(b.cols, step, [&](Index first, Index count) { fillColumns(left, right, first, count, c); });
  if (isRenumbered) {
    for (Int& row : c.indices) row = oldRows[row];
  }
  return c;
}

}  // namespace eigenstat::core::sparse
