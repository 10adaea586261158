#include "core/sparse/ordering.h"

#include "core/runtime/eigen_checkpoint.h"
// These must be included after eigen_checkpoint.h.
#include <Eigen/OrderingMethods>

#include "core/runtime/eigen_internals.h"
#include "core/sparse/merge.h"
#include "core/sparse/rearrange.h"
#include "core/sparse/symmetric.h"

namespace eigenstat::core::sparse {
namespace {

bool hasDiagonal(const Compressed& a, Index j) {
  return std::binary_search(a.indices.begin() + a.starts[j], a.indices.begin() + a.starts[j + 1], j);
}

template <class Number>
Indices minimumDegree(const Compressed& pattern, EmptyDiagonals empty) {
  const Index size = pattern.cols;
  Eigen::SparseMatrix<char, Eigen::ColMajor, Number> graph(size, size);
  graph.resizeNonZeros(sizeOf(pattern.indices) + size);
  Number* const rows = graph.innerIndexPtr();
  Number count = 0;
  for (Index j = 0; j < size; ++j) {
    if (empty != EmptyDiagonals::Last && !hasDiagonal(pattern, j)) rows[count++] = static_cast<Number>(j);
    forEntries(pattern, j, [&](Index i, double) { rows[count++] = static_cast<Number>(i); });
    graph.outerIndexPtr()[j + 1] = count;
  }
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, Number> order;
  minimum_degree_ordering(graph, order);
  return Indices(order.indices().data(), order.indices().data() + size);
}

/// Whether Eigen's AMD is safe with 32-bit indices: it sums a column's row indices as a hash with no overflow check,
/// and indexes a workspace of eight times the columns.
bool suits32Bits(const Compressed& pattern) {
  Index longest = 8;
  for (Index j = 0; j < pattern.cols; ++j)
    longest = std::max<Index>(longest, pattern.starts[j + 1] - pattern.starts[j]);
  return (longest + 1) * (pattern.cols + 1) < kMaxEntries / 2;
}

void postponeEmptyDiagonals(const Compressed& pattern, Indices& order) {
  const Indices position = Permutation(order, pattern.cols).position;
  std::vector<Index> turn(pattern.cols);
  for (Index j = 0; j < pattern.cols; ++j) {
    turn[j] = 2 * Index{position[j]};
    if (hasDiagonal(pattern, j)) continue;
    forEntries(pattern, j, [&](Index i, double) {
      if (hasDiagonal(pattern, i)) turn[j] = std::max(turn[j], 2 * Index{position[i]} + 1);
    });
  }
  std::stable_sort(order.begin(), order.end(), [&](Int i, Int j) { return turn[i] < turn[j]; });
}

void requireOrderingMemory(const Compressed& a) {
  requireMemory(20 * static_cast<double>(a.values.size()) + 200 * static_cast<double>(a.rows + a.cols), "the ordering");
}

}  // namespace

Compressed symmetricPattern(Compressed a) {
  if (hasSymmetricPattern(a)) return a;
  return unite(a, transposed(a), [](Index, Index, double, double) { return 0.0; });
}

bool hasWholeDiagonal(const Compressed& a) {
  for (Index j = 0; j < a.cols; ++j) {
    if (!hasDiagonal(a, j)) return false;
  }
  return true;
}

Indices symmetricOrder(const Compressed& pattern, const Context& context, EmptyDiagonals empty) {
  requireOrderingMemory(pattern);
  const EigenCheckpoints checkpoints(context, pattern.cols / 2 + 1);
  Indices order = suits32Bits(pattern) ? minimumDegree<Int>(pattern, empty) : minimumDegree<Index>(pattern, empty);
  if (empty == EmptyDiagonals::AfterNeighbours && !hasWholeDiagonal(pattern)) postponeEmptyDiagonals(pattern, order);
  return order;
}

Indices columnOrder(const Compressed& a, const Context& context) {
  requireOrderingMemory(a);
  const EigenCheckpoints checkpoints(context, a.cols / 2 + 1);
  std::vector<Index> rows = filled<Index>(colamd::recommended(sizeOf(a.indices), a.rows, a.cols));
  std::copy(a.indices.begin(), a.indices.end(), rows.begin());
  std::vector<Index> starts(a.starts.begin(), a.starts.end());
  double knobs[colamd::NKnobs];
  Index statistics[colamd::NStats];
  colamd::set_defaults(knobs);
  // The fractions above which a row or column is set aside as dense. Eigen's default of half can take quadratic time.
  const double dense = std::max(16.0, 10 * std::sqrt(static_cast<double>(std::max(a.rows, a.cols))));
  knobs[colamd::DenseRow] = std::min(1.0, dense / static_cast<double>(a.cols));
  knobs[colamd::DenseCol] = std::min(1.0, dense / static_cast<double>(a.rows + 1));
  expect(colamd::compute_ordering(a.rows, a.cols, sizeOf(rows), rows.data(), starts.data(), knobs, statistics),
         "a pattern that can be ordered");
  return Indices(starts.begin(), starts.end() - 1);
}

}  // namespace eigenstat::core::sparse
