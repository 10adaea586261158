// After Manteuffel, "An incomplete factorization technique for positive definite linear systems" (1980). Eigen 3.4.0's
// IncompleteCholesky gives fill the wrong sign, and takes every column to start with its diagonal.
#include <memory>

#include "core/sparse/preconditioners.h"
#include "core/sparse/rearrange.h"

namespace eigenstat::core::sparse {
namespace {

/// a ≈ Uᵀ D U, for a unit triangle U on the pattern of a.
struct Factor {
  /// False where a pivot is not safely positive.
  bool compute(const Compressed& a, const Vector& diagonal, double shift, const Context& context) {
    Builder builder(a.rows, a.cols, sizeOf(a.values) / 2);
    for (Index j = 0; j < a.cols; ++j) {
      forEntries(a, j, [&](Index i, double value) {
        if (i < j) builder.add(i, value);
      });
      builder.endColumn();
    }
    upper = builder.finish();
    inversePivots.resize(a.cols);
    // Column j of D U, as far as it is known.
    Vector column(a.cols);
    for (Index j = 0; j < a.cols; ++j) {
      if (j % 1024 == 0) context.checkpoint();
      double pivot = diagonal[j] * (1 + shift);
      for (Index k = upper.starts[j]; k < upper.starts[j + 1]; ++k) {
        const Index i = upper.indices[k];
        column[i] = upper.values[k] - sharedSum(i, j, k, column);
        upper.values[k] = column[i] * inversePivots[i];
        pivot -= upper.values[k] * column[i];
      }
      forEntries(upper, j, [&](Index i, double) { column[i] = 0; });
      if (!(pivot > 1e-10 * diagonal[j])) return false;
      inversePivots[j] = 1 / pivot;
    }
    return true;
  }

  /// Column i of U times `column`, whose entries are those of column j before position `end`.
  double sharedSum(Index i, Index j, Index end, const Vector& column) const {
    const Int* const rows = upper.indices.data();
    const Int* const first = rows + upper.starts[i];
    const Int* const last = rows + upper.starts[i + 1];
    double sum = 0;
    if (last - first <= 16 * (end - upper.starts[j] + 1)) {
      forEntries(upper, i, [&](Index row, double value) { sum += value * column[row]; });
      return sum;
    }
    // Going through a dense column for each of its neighbours would take quadratic time.
    for (Index k = upper.starts[j]; k < end; ++k) {
      const Int* const found = std::lower_bound(first, last, rows[k]);
      if (found != last && *found == rows[k]) sum += upper.values[found - rows] * column[rows[k]];
    }
    return sum;
  }

  void solve(ConstVectorView from, VectorView to) const {
    for (Index j = 0; j < to.size; ++j) {
      double rest = from[j];
      forEntries(upper, j, [&](Index i, double value) { rest -= value * to[i]; });
      to[j] = rest;
    }
    for (Index j = 0; j < to.size; ++j) to[j] *= inversePivots[j];
    for (Index j = to.size - 1; j >= 0; --j) {
      const double known = to[j];
      forEntries(upper, j, [&](Index i, double value) { to[i] -= value * known; });
    }
  }

  Compressed upper;
  Vector inversePivots;
};

}  // namespace

Preconditioner incompleteCholesky(const Compressed& a, const Context& context) {
  Vector entries(a.cols);
  diagonal(a, entries);
  const auto factor = std::make_shared<Factor>();
  const bool isPositive = *std::min_element(entries.begin(), entries.end()) > 0;
  // Raise the diagonal until the factor exists. A shift of n makes any positive definite matrix diagonally dominant.
  for (double shift = 0; isPositive && shift < 4 * static_cast<double>(a.cols); shift = std::max(1e-3, 4 * shift)) {
    if (!factor->compute(a, entries, shift, context)) continue;
    return {{}, [factor](ConstVectorView from, VectorView to) { factor->solve(from, to); }};
  }
  throw Error(kNotPositiveDefinite, "expected $a to be positive definite; it has no incomplete Cholesky factor");
}

}  // namespace eigenstat::core::sparse
