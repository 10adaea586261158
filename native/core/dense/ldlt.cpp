// Blocked LDLᵀ that pivots on the largest diagonal element of what is left, after Lucas, "LAPACK-style codes for
// level 2 and 3 pivoted Cholesky factorizations" (2004).
#include "core/dense/ldlt.h"

#include <cmath>
#include <numeric>
#include <tuple>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/runtime/platform/intrinsics.h"

namespace eigenstat::core {
namespace {

/// The limit on element growth; the factors' error is epsilon times the growth. Only indefinite matrices grow.
constexpr double kMaxGrowth = 1e6;
/// The relative remainder that counts as 0, in a singular matrix or in a right-hand side that lies in its range.
constexpr double kNegligible = 1e-8;

/// A pivot below this fraction of the magnitudes of its terms is rounding error.
double pivotNoise(Index size) { return static_cast<double>(std::max<Index>(size, 8)) * kEpsilon; }

/// Whether element i of z = L⁻¹ b is 0 to within rounding, relative to the terms that formed it. Elements of L that
/// should be 0 have rounding errors too, so the tolerance also includes `largest`, the largest magnitude in b.
bool hasCancelled(ConstMatrixView l, ConstVectorView z, Index i, double largest) {
  double terms = 0;
  for (Index k = 0; k < i; ++k) terms += std::abs(l(i, k) * z[k]);
  return std::abs(z[i]) <= kNegligible * terms + pivotNoise(z.size) * largest;
}

class Factoriser {
 public:
  Factoriser(MatrixView a, VectorView d, IndexView order, const Context& context)
      : a_(a),
        n_(a.rows),
        d_(d),
        order_(order),
        magnitude_(n_),
        largest_(columnMaxima(a, context)),
        swaps_(identityOrder(n_)),
        scaled_(n_, std::min(n_, kWidestPanel)) {
    std::iota(order.begin(), order.end(), 0);
    for (Index j = 0; j < n_; ++j) {
      d_[j] = a(j, j);
      magnitude_[j] = std::abs(a(j, j));
    }
  }

  bool run(const Context& context) {
    for (Index first = 0; first < n_; first += kWidestPanel) {
      const Index end = std::min(first + kWidestPanel, n_);
      Index j = first;
      while (j < end && eliminate(first, j)) ++j;
      updateByProduct(a_.block(j, first, n_ - j, j - first), scaled_.block(j, 0, n_ - j, j - first).transposed(),
                      a_.corner(j, j), Update::Subtract, context.cubicPart(first, end, n_), Triangle::Lower);
      if (j < end) return finish(j, context);
    }
    return finish(n_, context);
  }

 private:
  bool finish(Index rank, const Context& context) {
    // Apply the row swaps that were deferred for finished panels: they are far faster a column at a time.
    forEachColumn(a_.leftCols(rank), context, [&](Index j) {
      const VectorView column = a_.col(j);
      for (Index k = roundUp(j + 1, kWidestPanel); k < rank; ++k) std::swap(column[k], column[swaps_[k]]);
    });
    return isStable() && finishSingular(rank);
  }

  /// False where every pivot that is left is rounding error.
  bool eliminate(Index first, Index j) {
    Index best = -1;
    const double noise = pivotNoise(n_);
    double largest = 0;
    for (Index i = j; i < n_; ++i) {
      const double size = std::abs(d_[i]);
      if (size > largest && size > noise * magnitude_[i]) std::tie(best, largest) = std::pair(i, size);
    }
    if (best < 0) return false;
    if (best != j) exchange(j, best, j - first);

    const VectorView column = a_.col(j).from(j + 1);
    const VectorView unscaled = scaled_.col(j - first).from(j + 1);
    PendingUpdate{a_.middleCols(first, j - first), scaled_.leftCols(j - first)}.applyToColumn(j, column);
    std::copy(column.begin(), column.end(), unscaled.begin());
    divideBy(d_[j], column);
    a_(j, j) = 1;
    for (Index i = 0; i < column.size; ++i) {
      d_[j + 1 + i] -= column[i] * unscaled[i];
      magnitude_[j + 1 + i] += std::abs(column[i] * unscaled[i]);
    }
    return true;
  }

  /// Swaps rows and columns j < p within the lower triangle. The diagonal lives in d_.
  void exchange(Index j, Index p, Index pending) {
    swaps_[j] = static_cast<std::int32_t>(p);
    for (Index k = j - pending; k < j; ++k) std::swap(a_(j, k), a_(p, k));
    for (Index k = j + 1; k < p; ++k) {
      // Each cell of a row is on a cache line of its own.
      platform::prefetch(a_.at(p, std::min(k + 32, p)));
      std::swap(a_(k, j), a_(p, k));
    }
    for (Index k = p + 1; k < n_; ++k) std::swap(a_(k, j), a_(k, p));
    for (Index k = 0; k < pending; ++k) std::swap(scaled_(j, k), scaled_(p, k));
    std::swap(d_[j], d_[p]);
    std::swap(order_[j], order_[p]);
    std::swap(magnitude_[j], magnitude_[p]);
    std::swap(largest_[j], largest_[p]);
  }

  bool isStable() const {
    for (Index i = 0; i < n_; ++i) {
      if (!(magnitude_[i] / kMaxGrowth <= largest_[i])) return false;
    }
    return true;
  }

  /// With a zero diagonal from `rank` on, the rest must be zero too.
  bool finishSingular(Index rank) {
    for (Index j = rank; j < n_; ++j) {
      for (Index i = j + 1; i < n_; ++i) {
        if (!(std::abs(a_(i, j)) <= kNegligible * std::sqrt(magnitude_[i]) * std::sqrt(magnitude_[j]))) return false;
      }
      d_[j] = 0;
    }
    setIdentity(a_.corner(rank, rank));
    return true;
  }

  const MatrixView a_;
  const Index n_;
  const VectorView d_;
  const IndexView order_;
  /// The sum of the magnitudes of the terms that make each pivot.
  Vector magnitude_;
  /// The largest magnitude in each row of the input.
  Vector largest_;
  Indices swaps_;
  /// The panel's columns of L D.
  const Workspace scaled_;
};

}  // namespace

bool factorLdlt(MatrixView a, VectorView d, IndexView order, const Context& context) {
  // A swap walks along a row, which maps to only a few cache sets if the stride is a multiple of 128. So pad it.
  const bool pads = a.colStride % 128 == 0;
  const Workspace padded(pads ? a.rows + 8 : 0, a.cols);
  const MatrixView work = pads ? padded.topRows(a.rows) : a;
  if (pads) copy(a, work, context);
  if (!Factoriser(work, d, order, context).run(context)) return false;
  if (pads) copy(work, a, context);
  keepTriangle(a, Triangle::Lower, context);
  return true;
}

void ldlt(ConstMatrixView a, std::optional<Triangle> triangle, MatrixView l, VectorView d, IndexView order,
          const Context& given) {
  const Context context = forFactorisation(a.rows, given);
  expectSize(d, a.rows);
  expectSize(order, a.rows);
  loadSymmetric(a, triangle, l, context);
  if (factorLdlt(l, d, order, context)) return;
  throw Error(kNotPositiveDefinite,
              "expected $a to have stable pivots on its diagonal; it is indefinite and has none, so use PartialPivLU");
}

void ldltSolve(ConstMatrixView l, ConstVectorView d, ConstIndexView order, MatrixView b, const Context& context) {
  expectSize(d, b.rows);
  const Workspace x(b.rows, b.cols);
  gatherRows(b, order, x, context);
  Vector sizes(x.cols);
  forEachColumn(x, context, [&](Index j) { sizes[j] = maxAbs(x.col(j)); });
  solveTriangular(l, Triangle::Lower, Diagonal::Unit, x, context.part(0, 0.5));
  forEachColumn(x, context, [&](Index j) {
    for (Index i = 0; i < x.rows; ++i) {
      if (d[i] == 0 && !hasCancelled(l, x.col(j), i, sizes[j])) {
        throw Error(kSingular, "expected b to lie in the range of $a, which is singular; column ", j, " does not");
      }
    }
    for (Index i = 0; i < x.rows; ++i) x(i, j) = d[i] == 0 ? 0 : x(i, j) / d[i];
  });
  solveTriangular(l.transposed(), Triangle::Upper, Diagonal::Unit, x, context.part(0.5, 1));
  requireNoOverflow(x, context);
  scatterRows(x, order, b, context);
}

}  // namespace eigenstat::core
