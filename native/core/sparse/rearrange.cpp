#include "core/sparse/rearrange.h"

#include <cmath>
#include <numeric>

#include "core/sparse/merge.h"

namespace eigenstat::core::sparse {
namespace {

template <class Keep>
Compressed select(const SparseView& a, const Keep& keep) {
  expectLengths(a);
  Builder result(a.rows, a.cols, a.values.size);
  for (Index j = 0; j < a.cols; ++j) {
    forEntries(a, j, [&](Index i, double value) {
      if (keep(i, j, value)) result.add(i, value);
    });
    result.endColumn();
  }
  return result.finish();
}

void sortByInsertion(IndexView rows, double* values) {
  for (Index k = 1; k < rows.size; ++k) {
    const Int row = rows[k];
    const double value = values[k];
    Index place = k;
    for (; place > 0 && rows[place - 1] > row; --place) {
      rows[place] = rows[place - 1];
      values[place] = values[place - 1];
    }
    rows[place] = row;
    values[place] = value;
  }
}

void sortByKeys(IndexView rows, double* values) {
  if (std::is_sorted(rows.begin(), rows.end())) return;
  const Vector unsorted(values, values + rows.size);
  std::vector<std::int64_t> keys(rows.size);
  for (Index k = 0; k < rows.size; ++k) keys[k] = std::int64_t{rows[k]} << 32 | k;
  std::sort(keys.begin(), keys.end());
  for (Index k = 0; k < rows.size; ++k) {
    rows[k] = static_cast<Int>(keys[k] >> 32);
    values[k] = unsorted[keys[k] & 0xffffffff];
  }
}

}  // namespace

void sortColumns(Compressed& a, const Context& context) {
  constexpr Index kShortColumn = 48;
  const Context sized = context.sizedFor(20 * static_cast<double>(a.values.size()));
  sized.parallelRanges(a.cols, a.cols / 64 + 1, [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      const IndexView rows(a.indices.data() + a.starts[j], a.starts[j + 1] - a.starts[j]);
      double* const values = a.values.data() + a.starts[j];
      rows.size <= kShortColumn ? sortByInsertion(rows, values) : sortByKeys(rows, values);
    }
  });
}

Compressed transposed(const Compressed& a) {
  requireDimensions(a.cols, a.rows);
  const Index entries = sizeOf(a.values);
  Compressed t{a.cols, a.rows, filled<Int>(a.rows + 1), filled<Int>(entries), filled<double>(entries)};
  for (const Int i : a.indices) ++t.starts[i];
  std::partial_sum(t.starts.begin(), t.starts.end(), t.starts.begin());
  // Fill backwards, so that each element of `starts` counts down from its column's end to its start.
  for (Index j = a.cols - 1; j >= 0; --j) {
    forEntries(a, j, [&](Index i, double value) {
      const Int place = --t.starts[i];
      t.indices[place] = static_cast<Int>(j);
      t.values[place] = value;
    });
  }
  return t;
}

Compressed transpose(SparseView a) { return transposed(load(a)); }

Compressed block(SparseView a, Index row, Index col, Index rows, Index cols) {
  expectLengths(a);
  expect(row >= 0 && col >= 0 && rows <= a.rows - row && cols <= a.cols - col, "a block inside the matrix");
  Builder result(rows, cols, 0);
  for (Index j = col; j < col + cols; ++j) {
    forEntries(a, j, [&](Index i, double value) {
      if (i >= row && i < row + rows) result.add(i - row, value);
    });
    result.endColumn();
  }
  return result.finish();
}

Compressed triangleOf(SparseView a, Triangle triangle) {
  return select(a, [=](Index i, Index j, double) { return triangle == Triangle::Lower ? i >= j : i <= j; });
}

Compressed mirror(SparseView a, Triangle triangle) {
  expectSquare(a);
  const Compressed half = triangleOf(a, triangle);
  return unite(half, transposed(half),
               [](Index i, Index j, double own, double image) { return i == j || image == 0 ? own : image; });
}

Compressed prune(SparseView a, double threshold) {
  return select(a, [=](Index, Index, double value) { return !(std::abs(value) <= threshold); });
}

Compressed permute(SparseView a, std::optional<ConstIndexView> rows, std::optional<ConstIndexView> cols,
                   const Context& context) {
  expectLengths(a);
  const Indices newRow = rows ? Permutation(*rows, a.rows, "rows").position : Indices();
  const Indices oldColumn = cols ? Permutation(*cols, a.cols, "cols").order : Indices();
  Builder builder(a.rows, a.cols, a.values.size);
  for (Index j = 0; j < a.cols; ++j) {
    forEntries(a, cols ? oldColumn[j] : j, [&](Index i, double value) { builder.add(rows ? newRow[i] : i, value); });
    builder.endColumn();
  }
  Compressed result = builder.finish();
  if (rows) sortColumns(result, context.quiet());
  return result;
}

Indices dropEmptyRows(Compressed& a) {
  Indices used = a.indices;
  std::sort(used.begin(), used.end());
  used.erase(std::unique(used.begin(), used.end()), used.end());
  for (Int& row : a.indices) row = static_cast<Int>(std::lower_bound(used.begin(), used.end(), row) - used.begin());
  a.rows = sizeOf(used);
  return used;
}

void diagonal(SparseView a, VectorView result) {
  expectLengths(a);
  expectSize(result, std::min(a.rows, a.cols));
  for (Index j = 0; j < result.size; ++j) {
    double found = 0;
    forEntries(a, j, [&](Index i, double value) { found = i == j ? value : found; });
    result[j] = found;
  }
}

}  // namespace eigenstat::core::sparse
