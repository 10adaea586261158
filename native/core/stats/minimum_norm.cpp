// The minimum-norm solution is orthogonal to the null space in the original units. If column norms differ greatly, an
// error in a null vector is magnified by their squared ratio, so singular vectors are too inaccurate. Instead, each
// dependent column is written as a combination of independent ones, with coefficients at noise level set to 0.
#include "core/stats/minimum_norm.h"

#include <cmath>
#include <tuple>

#include "core/dense/copy.h"
#include "core/dense/qr.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// Column order[rank + j] is Σᵢ parts(i, j) times column order[i].
class Dependences {
 public:
  Dependences(ConstMatrixView r, Index rank, ConstVectorView lengths, const Context& context)
      : order_(r.cols), rank_(rank), lengths_(lengths) {
    const Workspace factors = copyOf(r, context);
    Vector taus(std::min(r.rows, r.cols));
    factorPivotedQr(factors, taus, order_, PivotTies::FirstInInput, context);
    keepTriangle(factors, Triangle::Upper, context);
    rank_ = std::min(rank, countPivotsAbove(factors, 0));
    parts_ = copyOf(factors.corner(0, rank_).topRows(rank_), context);
    solveTriangular(factors.block(0, 0, rank_, rank_), Triangle::Upper, Diagonal::Stored, parts_, context);
    for (Index j = 0; j < parts_.cols; ++j) {
      // Keeping a coefficient θ perturbs the fit by error / θ, and dropping it by θ, so the threshold is √error.
      const double least = std::sqrt(std::max(norm(factors.col(rank_ + j).from(rank_)), kEpsilon));
      for (double& part : parts_.col(j)) part = std::abs(part) < least ? 0 : part;
    }
  }

  /// Exchanges columns until none is a large multiple of the independent ones in the user's units, which keeps the
  /// basis well conditioned. Each exchange at least doubles the volume of the independent ones, so it ends.
  void preferLongColumns(const Context& context) {
    for (bool changed = true; changed;) {
      changed = false;
      for (Index j = 0; j < parts_.cols; ++j) {
        context.checkpoint();
        Index best = -1;
        double largest = 2;
        for (Index i = 0; i < rank_; ++i) {
          const double size = std::abs(inUsersUnits(i, j));
          if (size > largest) std::tie(best, largest) = std::pair(i, size);
        }
        if (best >= 0) exchange(best, j);
        changed |= best >= 0;
      }
    }
  }

  Workspace basis() const {
    Workspace result(lengths_.size, rank_);
    fill(result, 0);
    for (Index i = 0; i < rank_; ++i) {
      result(order_[i], i) = 1;
      for (Index j = 0; j < parts_.cols; ++j) {
        if (parts_(i, j) != 0) result(order_[rank_ + j], i) = inUsersUnits(i, j) * lengthRatio(i, j);
      }
    }
    return result;
  }

 private:
  double lengthRatio(Index i, Index j) const { return lengths_[order_[rank_ + j]] / lengths_[order_[i]]; }
  double inUsersUnits(Index i, Index j) const { return parts_(i, j) * lengthRatio(i, j); }

  void exchange(Index i, Index j) {
    const double pivot = parts_(i, j);
    const VectorView entering = parts_.col(j);
    for (Index other = 0; other < parts_.cols; ++other) {
      const double share = parts_(i, other) / pivot;
      if (other == j || share == 0) continue;
      for (Index k = 0; k < rank_; ++k) {
        const double part = parts_(k, other) - share * entering[k];
        parts_(k, other) = std::abs(part) < std::sqrt(kEpsilon) * std::abs(parts_(k, other)) ? 0 : part;
      }
      parts_(i, other) = share;
    }
    divideBy(-pivot, entering);
    entering[i] = 1 / pivot;
    std::swap(order_[i], order_[rank_ + j]);
  }

  Indices order_;
  Index rank_;
  const ConstVectorView lengths_;
  Workspace parts_;
};

}  // namespace

Workspace minimumNormBasis(ConstMatrixView r, Index rank, ConstVectorView lengths, const Context& context) {
  Dependences dependences(r, rank, lengths, context);
  dependences.preferLongColumns(context);
  return dependences.basis();
}

}  // namespace eigenstat::core
