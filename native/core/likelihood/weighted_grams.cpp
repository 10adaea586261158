#include "core/likelihood/weighted_grams.h"

#include "core/dense/product.h"

namespace eigenstat::core {
namespace {

constexpr Index pairsOf(Index count) { return count * (count + 1) / 2; }

void writeProducts(const double* a, const double* b, VectorView products) {
  for (Index i = 0; i < products.size; ++i) products[i] = a[i] * b[i];
}

}  // namespace

WeightedGrams::WeightedGrams(const WorkingDesign& design, Index count)
    : count_(count),
      dense_(design.denseCols),
      densePairs_(pairsOf(dense_)),
      byColumnPairs_(dense_ <= std::min<Index>(3 * count, 64)),
      denseSize_((byColumnPairs_ ? densePairs_ : dense_ * dense_) * count),
      sparseSize_((pairsOf(design.cols) - densePairs_) * count) {}

void WeightedGrams::add(const WorkingTile& tile, ConstMatrixView weights, Index first, MatrixView scratch,
                        VectorView sums, const Context& context) const {
  const ConstMatrixView x = tile.dense;
  const MatrixView products = scratch.topRows(tile.rows);
  if (byColumnPairs_) {
    for (Index i = 0; i < dense_; ++i) {
      for (Index j = 0; j <= i; ++j) writeProducts(x.at(0, i), x.at(0, j), products.col(pairsOf(i) + j));
    }
    const MatrixView grams(sums.data + first * densePairs_, densePairs_, weights.cols);
    updateByProduct(products.transposed(), weights, grams, Update::Add, context);
  } else {
    for (Index k = 0; k < weights.cols; ++k) {
      for (Index j = 0; j < dense_; ++j) writeProducts(x.at(0, j), weights.at(0, k), products.col(j));
      const MatrixView gram(sums.data + (first + k) * dense_ * dense_, dense_, dense_);
      updateByProduct(products.transposed(), x, gram, Update::Add, context, Triangle::Lower);
    }
  }
  if (tile.sparse) addSparse(tile, weights, first, sums);
}

void WeightedGrams::addSparse(const WorkingTile& tile, ConstMatrixView weights, Index first, VectorView sums) const {
  Vector row(weights.cols);
  for (Index i = 0; i < tile.rows; ++i) {
    for (Index k = 0; k < weights.cols; ++k) row[k] = weights(i, k);
    tile.sparse->forEachCell(i, [&](Index position, double value) {
      const auto addWith = [&](Index j, double other) {
        double* const to = &sums[sparseStart(position, j) + first];
        for (Index k = 0; k < weights.cols; ++k) to[k] += value * other * row[k];
      };
      for (Index j = 0; j < dense_; ++j) addWith(j, tile.dense(i, j));
      tile.sparse->forEachCell(i, [&](Index earlier, double other) {
        if (earlier <= position) addWith(dense_ + earlier, other);
      });
    });
  }
}

void WeightedGrams::write(ConstVectorView sums, Index which, double factor, MatrixView gram) const {
  const auto placeOf = [&](Index i, Index j) {
    if (i >= dense_) return sparseStart(i - dense_, j) + which;
    return byColumnPairs_ ? which * densePairs_ + pairsOf(i) + j : (which * dense_ + j) * dense_ + i;
  };
  for (Index i = 0; i < gram.rows; ++i) {
    for (Index j = 0; j <= i; ++j) gram(i, j) = gram(j, i) = factor * sums[placeOf(i, j)];
  }
}

}  // namespace eigenstat::core
