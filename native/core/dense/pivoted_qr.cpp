// Quintana-Ortí, Sun and Bischof, "A BLAS-3 version of the QR factorization with column pivoting" (1998), with the safe
// norm downdating of Drmač and Bujanović, LAPACK Working Note 176. Each step of that method reads every later column
// just to update its norm. But norms never grow, so a short column cannot be one of the next few pivots. It is left out
// of a panel's steps, and gets all of their reflectors at once.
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

/// The panel width when short columns are left out. A wider panel could leave out fewer.
constexpr Index kNarrowPanel = 24;
/// No columns are left out of a smaller matrix, since it stays in cache and is fast to read at every step.
constexpr Index kMinCellsToLeaveOut = 1 << 16;

/// dotColumns in either direction. Steps alternate, so that each starts on the columns the last left in cache.
void dotColumnsFromEnd(bool fromLast, ConstMatrixView a, ConstVectorView x, VectorView y) {
  constexpr Index kWidth = 8;
  const Index groups = ceilDiv(a.cols, kWidth);
  for (Index step = 0; step < groups; ++step) {
    const Index first = (fromLast ? groups - 1 - step : step) * kWidth;
    const Index count = std::min(kWidth, a.cols - first);
    dotColumns(a.middleCols(first, count), x, y.segment(first, count));
  }
}

class Factoriser {
 public:
  Factoriser(MatrixView a, VectorView taus, IndexView order, PivotTies ties)
      : a_(a),
        taus_(taus),
        order_(order),
        ties_(ties),
        place_(identityOrder(a.cols)),
        wanted_(a.cols / 8),
        length_(a.cols),
        measured_(a.cols),
        weights_(roundUp(a.cols, 8) + 8, std::min(kPanelWidth, taus.size)),
        rows_(weights_.rows, weights_.cols) {
    std::iota(order.begin(), order.end(), 0);
  }

  void run(const Context& context) {
    forEachColumn(a_, context, [&](Index j) { measure(j, 0); });
    for (Index first = 0; first < taus_.size;) first = factorPanel(first, context);
    for (Index j = taus_.size; j < a_.cols; ++j) {
      while (place_[j] != j) exchange(j, place_[j], 0);
    }
  }

 private:
  /// Gives the panel's end.
  Index factorPanel(Index first, const Context& context) {
    const bool isLarge = (a_.rows - first) * (a_.cols - first) >= kMinCellsToLeaveOut && a_.rows - first > kPanelWidth;
    const Vector before(length_.begin() + first, isLarge ? length_.end() : length_.begin() + first);
    candidatesEnd_ = isLarge ? gatherCandidates(first) : a_.cols;
    const bool leavesOut = candidatesEnd_ < a_.cols;
    const double longestLeftOut = maxAbs(ConstVectorView(length_).from(candidatesEnd_));
    const Index last = std::min(first + (leavesOut ? kNarrowPanel : kPanelWidth), taus_.size);
    Index end = first;
    // A norm that must be recomputed ends the panel, since that needs its column to be up to date.
    for (hasStale_ = false; end < last && !hasStale_; ++end) {
      context.cubicPart(end, end + 1, taus_.size).checkpoint();
      const double enough = maxAbs({length_.data() + end, candidatesEnd_ - end}) * (1 - kTie);
      if (leavesOut && enough <= longestLeftOut) break;
      takePivot(end, pivotFrom(end, enough), end - first);
      eliminate(first, end, context);
    }
    updateCandidates(first, end, context.quiet());
    if (leavesOut) updateOthers(first, end, context.quiet());
    for (Index j = end; hasStale_ && j < a_.cols; ++j) {
      if (isStale(j)) measure(j, end);
    }
    // The next panel needs about as many candidates for each step as this one did.
    const double lastPivot = std::abs(a_(end - 1, end - 1));
    const Index needed =
        std::count_if(before.begin(), before.end(), [&](double length) { return length >= lastPivot; });
    wanted_ = kNarrowPanel + needed * kNarrowPanel / (end - first) * 5 / 4;
    return end;
  }

  /// Moves the `wanted_` longest columns to the front, with any that tie, and gives their end. Where that would leave
  /// few out, all are candidates.
  Index gatherCandidates(Index first) {
    Vector lengths(length_.begin() + first, length_.end());
    const Index most = (a_.cols - first) / 2;
    const double longest = maxAbs(lengths);
    if (wanted_ >= most || !(longest > std::numeric_limits<double>::min())) return a_.cols;
    std::nth_element(lengths.begin(), lengths.begin() + wanted_, lengths.end(), std::greater<>());
    const double least = std::min(lengths[wanted_], longest * (1 - 2 * kTie));
    const auto isCandidate = [&](double length) { return length >= least; };
    const Index end = first + std::count_if(lengths.begin(), lengths.end(), isCandidate);
    if (end - first > most) return a_.cols;
    for (Index j = first, later = end; j < end; ++j) {
      if (isCandidate(length_[j])) continue;
      while (!isCandidate(length_[later])) ++later;
      exchange(j, later, 0);
    }
    return end;
  }

  void updateCandidates(Index first, Index end, const Context& context) {
    const Index width = end - first;
    const Index later = candidatesEnd_ - end;
    copy(rows_.block(end, 0, later, width).transposed(), a_.block(first, end, width, later), context);
    updateByProduct(a_.block(end, first, a_.rows - end, width), weights_.block(end, 0, later, width).transposed(),
                    a_.corner(end, end).leftCols(later), Update::Subtract, context);
  }

  void updateOthers(Index first, Index end, const Context& context) {
    const MatrixView others = a_.corner(first, candidatesEnd_);
    Reflectors{a_.corner(first, first), taus_.segment(first, end - first)}.applyTransposed(others, context);
    Vector lost(others.cols);
    for (Index j = 0; j < others.cols; ++j) lost[j] = norm(others.col(j).head(end - first));
    downdate(candidatesEnd_, lost);
  }

  void measure(Index j, Index firstRow) { length_[j] = measured_[j] = norm(a_.col(j).from(firstRow)); }

  /// Whether downdating has cancelled half of the digits: the square of what is left is below √epsilon.
  bool isStale(Index j) const { return length_[j] < 0x1p-13 * measured_[j]; }

  Index pivotFrom(Index first, double enough) const {
    const ConstIndexView rank = ties_ == PivotTies::FirstInInput ? ConstIndexView(order_) : ConstIndexView(place_);
    Index best = -1;
    for (Index j = first; j < candidatesEnd_; ++j) {
      if (length_[j] >= enough && (best < 0 || rank[j] < rank[best])) best = j;
    }
    return std::max(best, first);
  }

  void takePivot(Index j, Index pivot, Index pending) {
    std::swap(place_[pivot], *std::find(place_.begin() + j, place_.end(), j));
    exchange(j, pivot, pending);
  }

  void exchange(Index j, Index p, Index pending) {
    if (j == p) return;
    std::swap_ranges(a_.col(j).begin(), a_.col(j).end(), a_.col(p).begin());
    for (Index k = 0; k < pending; ++k) {
      std::swap(weights_(j, k), weights_(p, k));
      std::swap(rows_(j, k), rows_(p, k));
    }
    std::swap(order_[j], order_[p]);
    std::swap(place_[j], place_[p]);
    std::swap(length_[j], length_[p]);
    std::swap(measured_[j], measured_[p]);
  }

  /// Makes reflector j and row j of R; the rest of the matrix waits for the end of the panel.
  void eliminate(Index first, Index j, const Context& context) {
    const Index done = j - first;
    for (Index k = 0; k < done; ++k) a_(first + k, j) = rows_(j, k);
    const VectorView v = a_.col(j).from(j);
    PendingUpdate{a_.middleCols(first, done), weights_.leftCols(done)}.applyToColumn(j, v);
    taus_[j] = makeReflector(v[0], v.from(1));
    const double diagonal = std::exchange(v[0], 1.0);

    double overlaps[kPanelWidth];
    double heads[kPanelWidth];
    dotColumns(a_.block(j, first, v.size, done), v, {overlaps, done});
    for (Index k = 0; k <= done; ++k) heads[k] = a_(j, first + k);
    const ConstMatrixView rest = a_.leftCols(candidatesEnd_).corner(j, j + 1);
    const Context sized = context.quiet().sizedFor(passWork(rest));
    // The split may vary with the threads: columns are independent, and every range starts on a packet boundary.
    const Index step = roundUp(ceilDiv(rest.cols + 1, sized.threads()), 8);
    sized.parallelRanges(rest.cols, step, [&](Index offset, Index count) {
      const Index from = j + 1 + offset;
      const MatrixView weights = weights_.block(from, 0, count, done + 1);
      dotColumnsFromEnd(j % 2 == 0, rest.middleCols(offset, count), v, weights.col(done));
      addColumns(-1, weights.leftCols(done), {overlaps, done}, weights.col(done));
      multiplyBy(taus_[j], weights.col(done));
      const VectorView row = rows_.col(done).segment(from, count);
      for (Index k = 0; k < count; ++k) row[k] = a_(j, from + k);
      addColumns(-1, weights, {heads, done + 1}, row);
      downdate(from, row);
    });
    v[0] = diagonal;
  }

  void downdate(Index from, ConstVectorView row) {
    Index stale = 0;
    for (Index k = 0; k < row.size; ++k) {
      double& length = length_[from + k];
      const double lost = std::abs(row[k]) / std::max(length, std::numeric_limits<double>::denorm_min());
      const double left = (1 + lost) * (1 - lost);
      length *= std::sqrt(left > 0 ? left : 0);
      stale += isStale(from + k);
    }
    if (stale > 0) hasStale_ = true;
  }

  const MatrixView a_;
  const VectorView taus_;
  const IndexView order_;
  const PivotTies ties_;
  /// Where each column would stand if only pivots had been swapped, which decides ties and the order of what is left.
  Indices place_;
  /// The columns before this one take part in the panel's steps.
  Index candidatesEnd_ = 0;
  /// The number of candidate columns for the next panel.
  Index wanted_;
  /// Each column's remaining length, and what that was when last measured.
  Vector length_;
  Vector measured_;
  std::atomic<bool> hasStale_{false};
  /// With a row for each column of a: the panel's pending update, and its rows of R, which are slow to write in place.
  const Workspace weights_;
  const Workspace rows_;
};

}  // namespace

void factorPivotedQr(MatrixView a, VectorView taus, IndexView order, PivotTies ties, const Context& context) {
  Factoriser(a, taus, order, ties).run(context);
}

Index countPivotsAbove(ConstMatrixView r, double cutoff) {
  Index count = 0;
  while (count < std::min(r.rows, r.cols) && std::abs(r(count, count)) > cutoff) ++count;
  return count;
}

}  // namespace eigenstat::core
