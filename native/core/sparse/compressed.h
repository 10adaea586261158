#pragma once

#include <tuple>

#include "core/runtime/context.h"
#include "core/sparse/storage.h"

namespace eigenstat::core::sparse {

/// The limit on columns, since each takes four bytes even when it is empty.
inline constexpr Index kMaxColumns = 1 << 28;

/// Compressed columns: column j holds the entries from starts[j] up to starts[j + 1], in ascending rows.
template <template <class> class Array>
struct CompressedColumns {
  template <class Self>
  static auto members(Self& self) {
    return std::tie(self.rows, self.cols, self.starts, self.indices, self.values);
  }

  operator CompressedColumns<Borrowed>() const { return {rows, cols, starts, indices, values}; }

  Index rows = 0;
  Index cols = 0;
  Array<Int> starts;
  Array<Int> indices;
  Array<double> values;
};

/// A matrix that a kernel owns, whose indices are known to be valid.
using Compressed = CompressedColumns<Owned>;
/// An unchecked matrix, which another thread may be changing. Read it through `forEntries`, after `expectLengths`.
using SparseView = CompressedColumns<Borrowed>;

void requireDimensions(Index rows, Index cols);
void expectLengths(const SparseView& a);
/// Also checks the lengths, as expectLengths does.
void expectSquare(const SparseView& a);

[[noreturn]] void reportBadStarts(Index col, Index first, Index end, Index entries);
[[noreturn]] void reportBadRow(Index col, Index row, Index previous, Index rows);

/// Reads an index once: the compiler must not fetch it again after its check.
inline Index readOnce(const Int& index) { return __atomic_load_n(&index, __ATOMIC_RELAXED); }

/// The entries of a factor's column may come in any order.
enum class Rows { Ascending, AnyOrder };

/// Calls visit(row, value) for each entry of a column, checking each index as it is used.
template <Rows order = Rows::Ascending, class Visit>
[[gnu::always_inline]] inline void forEntries(const SparseView& a, Index col, const Visit& visit) {
  const Int* const indices = a.indices.data;
  const double* const values = a.values.data;
  const Index rows = a.rows;
  const Index first = readOnce(a.starts[col]);
  const Index end = readOnce(a.starts[col + 1]);
  if (first < 0 || end < first || end > a.values.size) reportBadStarts(col, first, end, a.values.size);
  Index previous = -1;
  for (Index k = first; k < end; ++k) {
    const Index row = readOnce(indices[k]);
    if (row <= previous || row >= rows) reportBadRow(col, row, previous, rows);
    if constexpr (order == Rows::Ascending) previous = row;
    visit(row, values[k]);
  }
}

/// The same for a matrix that is known to be valid, without the checks.
template <class Visit>
[[gnu::always_inline]] inline void forEntries(const Compressed& a, Index col, const Visit& visit) {
  for (Index k = a.starts[col], end = a.starts[col + 1]; k < end; ++k) visit(Index{a.indices[k]}, a.values[k]);
}

/// Makes a matrix column by column.
class Builder {
 public:
  Builder(Index rows, Index cols, Index expectedEntries);

  void add(Index row, double value) {
    if (built_.values.size() == built_.values.capacity()) grow();
    built_.indices.push_back(static_cast<Int>(row));
    built_.values.push_back(value);
  }
  void endColumn() { built_.starts.push_back(static_cast<Int>(built_.values.size())); }
  /// Its finished columns may be read.
  const Compressed& soFar() const { return built_; }
  Compressed finish() { return std::move(built_); }

 private:
  void grow();

  Compressed built_;
};

/// Throws ERR_VALUE unless the arrays are compressed columns.
void checkPattern(SparseView a);

/// A checked copy.
Compressed load(const SparseView& a);
/// The same, of a matrix that must be finite.
Compressed loadFinite(const SparseView& a);
/// Throws ERR_NOT_FINITE for this entry of the main operand.
[[noreturn]] void reportNotFiniteEntry(Index row, Index col, double value);

}  // namespace eigenstat::core::sparse
