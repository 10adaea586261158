#include "core/multivariate/pairwise.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/multivariate/ranks.h"

namespace eigenstat::core {
namespace {

/// Computes pairs of columns one at a time, directly from their cells. Each thread needs its own instance.
class DirectPairs {
 public:
  DirectPairs(ConstMatrixView x, Association association, const Context& context)
      : x_(x), association_(association), context_(context.serial()) {}

  double operator()(Index first, Index second) {
    context_.checkpoint();
    if (shared_.empty()) shared_ = Workspace(x_.rows, 2);
    const VectorView u = shared_.col(0);
    const VectorView v = shared_.col(1);
    Index count = 0;
    for (Index i = 0; i < x_.rows; ++i) {
      // Always written and then kept or not, because gaps come at random and would defeat a branch.
      u[count] = x_(i, first);
      v[count] = x_(i, second);
      count += !std::isunordered(u[count], v[count]);
    }
    if (count < 2) return kNaN;
    if (association_ == Association::Spearman) {
      rerankInPlace(u.head(count), x_.rows);
      rerankInPlace(v.head(count), x_.rows);
    }
    return measure(PairSums::of(u.head(count), v.head(count), context_), association_);
  }

 private:
  const ConstMatrixView x_;
  const Association association_;
  const Context context_;
  Workspace shared_;
};

/// With U the deviations from each column's own mean, 0 where missing, and M 1 where present, the sums of every pair
/// are cells of four products: MᵀM, UᵀM, (U∘U)ᵀM and UᵀU.
class MaskedProducts {
 public:
  /// `products` receives UᵀU.
  MaskedProducts(ConstMatrixView x, const Summaries& columns, MatrixView products, const Context& context)
      : columns_(columns), counts_(x.cols, x.cols), powers_(2 * x.cols, x.cols), products_(products) {
    constexpr Index kTileCells = 1 << 17;
    const Workspace buffer(std::min(x.rows, std::clamp<Index>(kTileCells / x.cols, 512, 8192)), 3 * x.cols);
    for (Index first = 0; first < x.rows; first += buffer.rows) {
      const Index count = std::min(buffer.rows, x.rows - first);
      const auto total = static_cast<double>(x.rows);
      add(x.middleRows(first, count), buffer.topRows(count), first == 0 ? Update::Assign : Update::Add,
          context.part(static_cast<double>(first) / total, static_cast<double>(first + count) / total));
    }
  }

  /// For i ≥ j.
  PairSums operator()(Index i, Index j) const { return {counts_(i, j), side(i, j), side(j, i), products_(i, j)}; }

 private:
  PairSums::Side side(Index col, Index other) const {
    return {columns_[col].factor, powers_(col, other), powers_(counts_.cols + col, other)};
  }

  void add(ConstMatrixView rows, MatrixView tile, Update update, const Context& context) {
    const Index p = rows.cols;
    const MatrixView deviations = tile.leftCols(p);
    const MatrixView mask = tile.middleCols(2 * p, p);
    copy(rows, deviations, context.quiet());
    forEachColumn(deviations, context, [&](Index j) {
      const ColumnSummary column = columns_[j];
      const VectorView cells = deviations.col(j);
      const VectorView squares = tile.col(p + j);
      const VectorView present = mask.col(j);
      for (Index i = 0; i < cells.size; ++i) {
        const double deviation = column.deviation(cells[i]);
        present[i] = deviation == deviation ? 1 : 0;
        cells[i] = deviation == deviation ? deviation : 0;
      }
      for (Index i = 0; i < cells.size; ++i) squares[i] = cells[i] * cells[i];
    });
    updateByProduct(tile.leftCols(2 * p).transposed(), mask, powers_, update, context.part(0, 0.6));
    updateByProduct(mask.transposed(), mask, counts_, update, context.part(0.6, 0.8), Triangle::Lower);
    updateByProduct(deviations.transposed(), deviations, products_, update, context.part(0.8, 1), Triangle::Lower);
  }

  const Summaries& columns_;
  const Workspace counts_;
  /// UᵀM above (U∘U)ᵀM.
  const Workspace powers_;
  const MatrixView products_;
};

/// False if the shared rows lie so far from their column's mean that recentring the sums would lose two digits.
bool keepsDigits(const PairSums& sums, const PairSums::Side& side) {
  return isSafeSumOfSquares(side.squares) && sums.spread(side) > 0.01 * side.squares;
}

}  // namespace

void associateOnSharedRows(ConstMatrixView x, const Summaries& columns, Association association, MatrixView out,
                           const Context& context) {
  const MaskedProducts products(x, columns, out, context.part(0, 0.9));
  context.part(0.9, 1).sizedFor(productWork(x.cols, x.cols, x.rows)).parallelFor(x.cols, [&](Index j) {
    DirectPairs direct(x, association, context);
    for (Index i = j; i < x.cols; ++i) {
      const PairSums sums = products(i, j);
      const bool isSound = sums.count < 2 || (keepsDigits(sums, sums.x) && keepsDigits(sums, sums.y));
      const bool hasInfinite = columns[i].hasInfinite || columns[j].hasInfinite;
      out(i, j) = isSound && !hasInfinite ? measure(sums, association) : direct(i, j);
    }
  });
}

void correlateIncompleteRanks(ConstMatrixView ranks, const Summaries& columns, MatrixView out, const Context& context) {
  context.sizedFor(static_cast<double>(ranks.cols) * passWork(ranks)).parallelFor(ranks.cols, [&](Index j) {
    DirectPairs direct(ranks, Association::Spearman, context);
    for (Index i = j; i < ranks.cols; ++i) {
      if (columns[i].hasMissing || columns[j].hasMissing) out(i, j) = direct(i, j);
    }
  });
}

}  // namespace eigenstat::core
