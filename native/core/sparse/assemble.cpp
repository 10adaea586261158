#include "core/sparse/assemble.h"

#include <numeric>

#include "core/dense/copy.h"
#include "core/sparse/rearrange.h"

namespace eigenstat::core::sparse {
namespace {

void requireInside(const char* name, Index k, Index index, Index count) {
  if (index >= 0 && index < count) return;
  throw Error(kValue, "expected ", name, "[", k, "] to be at least 0 and below ", count, "; got ", index);
}

/// Sums duplicate entries in place. The rows within each column must be sorted.
void sumDuplicates(Compressed& a) {
  Int kept = 0;
  for (Index j = 0, k = 0; j < a.cols; ++j) {
    for (const Int first = kept; k < a.starts[j + 1]; ++k) {
      if (kept > first && a.indices[kept - 1] == a.indices[k]) {
        a.values[kept - 1] += a.values[k];
      } else {
        a.indices[kept] = a.indices[k];
        a.values[kept++] = a.values[k];
      }
    }
    a.starts[j + 1] = kept;
  }
  a.indices.resize(kept);
  a.values.resize(kept);
}

}  // namespace

Compressed fromTriplets(Index rows, Index cols, ConstIndexView row, ConstIndexView col, ConstVectorView value,
                        const Context& context) {
  requireDimensions(rows, cols);
  expectSize(row, value.size);
  expectSize(col, value.size);
  requireRoomFor(value.size, "the matrix");
  requireMemory(static_cast<double>(cols + 1) * sizeof(Int), "the columns");
  const Indices columnOf = snapshot(col);
  for (Index k = 0; k < value.size; ++k) requireInside("col", k, columnOf[k], cols);

  Compressed a{rows, cols, filled<Int>(cols + 1), filled<Int>(value.size), filled<double>(value.size)};
  for (const Int j : columnOf) ++a.starts[j];
  std::partial_sum(a.starts.begin(), a.starts.end(), a.starts.begin());
  // Fill backwards, so that each element of `starts` counts down from its column's end to its start.
  for (Index k = value.size - 1; k >= 0; --k) {
    const Index i = readOnce(row[k]);
    requireInside("row", k, i, rows);
    const Int place = --a.starts[columnOf[k]];
    a.indices[place] = static_cast<Int>(i);
    a.values[place] = value[k];
  }
  sortColumns(a, context);
  sumDuplicates(a);
  return a;
}

Compressed fromDense(ConstMatrixView a, const Context& context) {
  constexpr Index kBlockCols = 8;
  Builder result(a.rows, a.cols, 0);
  // A few columns at a time, so that a row-major matrix is read in whole cache lines.
  const bool gathers = !a.hasContiguousColumns();
  const Workspace gathered(gathers ? a.rows : 0, std::min(kBlockCols, a.cols));
  for (Index first = 0; first < a.cols; first += kBlockCols) {
    ConstMatrixView block = a.middleCols(first, std::min(kBlockCols, a.cols - first));
    if (gathers) {
      copy(block, gathered.leftCols(block.cols), context);
      block = gathered.leftCols(block.cols);
    }
    for (Index j = 0; j < block.cols; ++j) {
      const ConstVectorView column = block.col(j);
      for (Index i = 0; i < column.size; ++i) {
        if (column[i] != 0) result.add(i, column[i]);
      }
      result.endColumn();
    }
  }
  return result.finish();
}

Compressed identity(Index size) {
  requireDimensions(size, size);
  requireRoomFor(size, "the matrix");
  return {size, size, identityOrder(size + 1), identityOrder(size), filled(size, 1.0)};
}

}  // namespace eigenstat::core::sparse
