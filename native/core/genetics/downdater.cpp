#include "core/genetics/downdater.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/runtime/simd.h"

namespace eigenstat::core::genetics {
namespace {

using namespace simd;

/// A pivot below this share of its column's whole sum of squares has lost too many digits.
constexpr double kMinPivot = 1e-3;

/// to += factor · from, over the whole packets that hold the rows from `first` to before `end`.
void addPackets(double factor, const double* from, double* to, Index first, Index end) {
  const Packet factors = broadcast(factor);
  for (Index i = wholePackets(first); i < end; i += kLanes) store(to + i, pmadd(load(from + i), factors, load(to + i)));
}

}  // namespace

Downdater::Downdater(const SampleBasis& basis)
    : basis_(basis), rank_(basis.cols() - 1), lost_(basis), dots_(roundUp(basis.cols(), kLanes)) {}

std::optional<Test> Downdater::test(Variant variant, Index called, double squares) {
  // With more than half of the calls missing, fitting the remaining rows from scratch is less work.
  if (2 * called < basis_.rows()) return std::nullopt;
  // Over all rows, the cross-product of [Q e] is the identity, and there is nothing to eliminate.
  double ee = 1;
  if (called < basis_.rows()) {
    const MatrixView a = lost_.of(variant);
    for (Index k = 0; k <= rank_; ++k) a(k, k) -= 1;
    if (!eliminateCovariates(a)) return std::nullopt;
    ee = -a(rank_, rank_);
  }
  // `gg` is the residual sum of squares of g on the covariates, and `rest` is that of e on the covariates and g.
  const double gg = squares - dot(dots().head(rank_), dots().head(rank_));
  const double slope = dots_[rank_] / gg;
  const double rest = ee - slope * dots_[rank_];
  if (!(gg > kMinPivot * squares && rest > kMinPivot)) return std::nullopt;
  const auto df = static_cast<double>(called - rank_ - 1);
  return Test{basis_.residualLength() * slope, basis_.residualLength() * std::sqrt(rest / (gg * df)), df};
}

/// Eliminates the covariates from `a`, the cross-product of the called rows, which is negated so that each step adds.
/// Q's columns become the Cholesky factor L, their dots are solved by L, and e's diagonal element and dot become
/// residuals on Q. Packets spill above the diagonal, which is never read. Returns false if a pivot is too small.
bool Downdater::eliminateCovariates(MatrixView a) {
  const Index size = basis_.cols();
  for (Index k = 0; k <= rank_; ++k) {
    const Index first = k - k % kProductCols;
    if (k == first && k > 0) addProductColumns(a.block(0, 0, a.rows, k), size, k, a);
    double* const column = a.at(0, k);
    for (Index j = first; j < k; ++j) addPackets(a(k, j), a.at(0, j), column, k, size);
    if (k == rank_) break;
    if (!(-column[k] > kMinPivot)) return false;
    const double inverse = 1 / std::sqrt(-column[k]);
    const Packet scale = broadcast(-inverse);
    for (Index i = wholePackets(k); i < size; i += kLanes) store(column + i, load(column + i) * scale);
    const double solved = dots_[k] * inverse;
    for (Index i = k + 1; i < size; ++i) dots_[i] -= solved * column[i];
    dots_[k] = solved;
  }
  return true;
}

}  // namespace eigenstat::core::genetics
