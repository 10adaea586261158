#include "core/sparse/eigen_lu.h"

#include "core/runtime/eigen_checkpoint.h"

namespace eigenstat::core::sparse {

/// Enlarges one of SparseLU's arrays, whose contents it has saved (eigen/patches.mjs).
template <class Array>
void growForLu(Array& array, Index length) {
  requireRoomFor(2 * length, "the factors of $a");
  // Emptied first, or a failure to allocate would leave it to be freed twice.
  array.resize(0);
  array.resize(length);
  prepareToFill(array.data(), length * static_cast<Index>(sizeof(*array.data())));
}

}  // namespace eigenstat::core::sparse

#define EIGENSTAT_GROW ::eigenstat::core::sparse::growForLu
#include <Eigen/SparseLU>

namespace eigenstat::core::sparse {
namespace {

using EigenSparse = Eigen::SparseMatrix<double, Eigen::ColMajor, Int>;

struct Factoriser : Eigen::SparseLU<EigenSparse, Eigen::NaturalOrdering<Int>> {
  Factoriser(const EigenSparse& a, double threshold) {
    // The first guess at the fill. The arrays grow from there.
    if (a.nonZeros() > 2'000'000) m_perfv.fillfactor = 4;
    setPivotThreshold(threshold);
    // Otherwise Eigen renumbers its elimination tree, but not the columns of a natural order.
    isSymmetric(true);
    compute(a);
  }

  bool succeeded() const { return m_factorizationIsOk; }

  Triangles<Owned> triangles() const {
    const Index size = cols();
    Builder lower(size, size, nnzL());
    Builder upper(size, size, nnzU());
    Vector pivots(size);
    for (Index j = 0; j < size; ++j) {
      // A supernode holds its own block of U as well, and zeros for padding.
      for (SCMatrix::InnerIterator entry(m_Lstore, j); entry; ++entry) {
        if (entry.index() == j) {
          pivots[j] = entry.value();
        } else if (entry.value() != 0) {
          (entry.index() > j ? lower : upper).add(entry.index(), entry.value());
        }
      }
      for (decltype(m_Ustore)::InnerIterator entry(m_Ustore, j); entry; ++entry) {
        if (entry.value() != 0) upper.add(entry.index(), entry.value());
      }
      lower.endColumn();
      upper.endColumn();
    }
    return {Permutation({m_perm_r.indices().data(), size}, size).position, lower.finish(), upper.finish(), pivots};
  }
};

}  // namespace

std::optional<Triangles<Owned>> eigenLu(const Compressed& a, double threshold, const Context& context) {
  // Fewer entries than columns means singular, and Eigen loops forever on some such matrices.
  if (sizeOf(a.values) < a.cols) return std::nullopt;
  requireMemory(500 * static_cast<double>(a.cols), "the factorisation of $a");
  const EigenCheckpoints checkpoints(context, a.cols / 3 + 1);
  const Eigen::Map<const EigenSparse> mapped(a.rows, a.cols, sizeOf(a.values), a.starts.data(), a.indices.data(),
                                             a.values.data());
  const Factoriser factoriser(mapped, threshold);
  if (!factoriser.succeeded()) return std::nullopt;
  return factoriser.triangles();
}

}  // namespace eigenstat::core::sparse
