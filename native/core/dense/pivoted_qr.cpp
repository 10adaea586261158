// Quintana-Ortí, Sun and Bischof, "A BLAS-3 version of the QR factorization with column pivoting" (1998), with the
// safe downdating of lengths from Drmač and Bujanović, LAPACK Working Note 176.
#include <cmath>
#include <numeric>

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product.h"
#include "core/dense/qr.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// Lengths this close are equal, so that rounding does not choose between columns that tie exactly.
constexpr double kTie = 1e-12;

class Factoriser {
 public:
  Factoriser(MatrixView a, VectorView taus, IndexView order, Ties ties)
      : a_(a),
        taus_(taus),
        order_(order),
        ties_(ties),
        length_(a.cols),
        measured_(a.cols),
        row_(a.cols),
        weights_(a.cols, std::min(kPanelWidth, taus.size)) {
    std::iota(order.begin(), order.end(), 0);
  }

  void run(const Context& context) {
    forEachColumn(a_, context, [&](Index j) { measure(j, 0); });
    for (Index first = 0, end = 0; first < taus_.size; first = end) {
      // A length that must be measured afresh ends the panel, since its column has to be up to date.
      while (end < std::min(first + kPanelWidth, taus_.size) && stale_.empty()) {
        context.cubicPart(end, end + 1, taus_.size).checkpoint();
        exchange(end, pivotFrom(end), end - first);
        eliminate(first, end, context);
        downdate(end++);
      }
      updateByProduct(a_.block(end, first, a_.rows - end, end - first),
                      weights_.corner(end, 0).leftCols(end - first).transposed(), a_.corner(end, end), Update::Subtract,
                      context.quiet());
      for (const Index j : stale_) measure(j, end);
      stale_.clear();
    }
  }

 private:
  void measure(Index j, Index firstRow) { length_[j] = measured_[j] = norm(a_.col(j).from(firstRow)); }

  Index pivotFrom(Index first) const {
    const double enough = *std::max_element(length_.begin() + first, length_.end()) * (1 - kTie);
    Index best = -1;
    for (Index j = first; j < a_.cols; ++j) {
      if (length_[j] >= enough && (best < 0 || (ties_ == Ties::FirstInInput && order_[j] < order_[best]))) best = j;
    }
    return std::max(best, first);
  }

  void exchange(Index j, Index p, Index pending) {
    if (j == p) return;
    std::swap_ranges(a_.col(j).begin(), a_.col(j).end(), a_.col(p).begin());
    for (Index k = 0; k < pending; ++k) std::swap(weights_(j, k), weights_(p, k));
    std::swap(order_[j], order_[p]);
    length_[p] = length_[j];
    measured_[p] = measured_[j];
  }

  /// Makes reflector j, and brings row j up to date; the rest of the matrix waits for the end of the panel.
  void eliminate(Index first, Index j, const Context& context) {
    const auto pending = [&](Index count) {
      return PendingUpdate{a_.middleCols(first, count), weights_.leftCols(count)};
    };
    const VectorView v = a_.col(j).from(j);
    pending(j - first).applyToColumn(j, v);
    taus_[j] = makeReflector(v[0], v.from(1));
    const double diagonal = std::exchange(v[0], 1.0);

    const VectorView weights = weights_.col(j - first).from(j + 1);
    dotColumns(a_.corner(j, j + 1), v, weights, context);
    pending(j - first).transposed().correctProduct(v, weights);
    multiplyBy(taus_[j], weights);

    const MatrixView rowOfR = a_.corner(j, j + 1).topRows(1).transposed();
    const VectorView row = VectorView(row_).from(j + 1);
    copyTile(rowOfR, asColumn(row));
    pending(j - first + 1).transposed().applyToColumn(j, row);
    copyTile(asColumn(row), rowOfR);
    v[0] = diagonal;
  }

  void downdate(Index row) {
    for (Index j = row + 1; j < a_.cols; ++j) {
      if (length_[j] == 0) continue;
      const double lost = std::abs(row_[j]) / length_[j];
      length_[j] *= std::sqrt(std::max(0.0, (1 + lost) * (1 - lost)));
      const double left = length_[j] / measured_[j];
      if (left * left <= std::sqrt(kEpsilon)) stale_.push_back(j);
    }
  }

  const MatrixView a_;
  const VectorView taus_;
  const IndexView order_;
  const Ties ties_;
  /// Each column's remaining length, and what that was when last measured.
  Vector length_;
  Vector measured_;
  Vector row_;
  std::vector<Index> stale_;
  const Workspace weights_;
};

}  // namespace

void factorPivotedQr(MatrixView a, VectorView taus, IndexView order, Ties ties, const Context& context) {
  Factoriser(a, taus, order, ties).run(context);
}

Index countPivotsAbove(ConstMatrixView r, double cutoff) {
  Index count = 0;
  while (count < std::min(r.rows, r.cols) && std::abs(r(count, count)) > cutoff) ++count;
  return count;
}

}  // namespace eigenstat::core
