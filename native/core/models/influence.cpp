#include "core/models/influence.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/tall_qr.h"
#include "core/dense/vectors.h"
#include "core/design/split.h"
#include "core/runtime/platform/old_symbols.h"

namespace eigenstat::core {

namespace {

constexpr Index kTileRows = 768;

/// The rows of a design, turned by the root into coordinates in which the coefficients are uncorrelated.
class TurnedRows {
 public:
  /// What the diagonal makes of a row. Absorbed columns are indicators, so a row has one of them at most.
  struct Own {
    Index column = 0;
    double value = 0;
  };

  TurnedRows(const Design& design, ConstMatrixView root, ConstVectorView diagonal, const Context& context)
      : split_(design, true), diagonal_(diagonal) {
    expect(root.rows == design.cols && (diagonal.size == 0 || diagonal.size == design.cols), "the design's root");
    denseRoot_ = Workspace(root.cols, static_cast<Index>(split_.denseColumns.size()));
    sparseRoot_ = Workspace(root.cols, static_cast<Index>(split_.sparseColumns.size()));
    gatherColumns(root.transposed(), split_.denseColumns, denseRoot_, context.quiet());
    gatherColumns(root.transposed(), split_.sparseColumns, sparseRoot_, context.quiet());
  }

  /// Fills a column of `turned` for each row from `first` on. A row with a missing level owns NaN.
  std::vector<Own> read(Index first, MatrixView turned, const Context& context) const {
    const Workspace dense(turned.cols, denseRoot_.cols);
    split_.readDense(first, dense);
    fill(turned, 0);
    if (!denseRoot_.empty()) multiply(denseRoot_, dense.transposed(), turned, context);
    std::vector<Own> owns(turned.cols);
    const SparseTile sparse(split_, first, turned.cols);
    for (Index i = 0; i < turned.cols; ++i) {
      sparse.forEachCell(i, [&](Index k, double value) {
        addScaled(value, sparseRoot_.col(k), turned.col(i));
        const Index column = split_.sparseColumns[k];
        if (diagonal_.size > 0 && diagonal_[column] != 0) owns[i] = {column, value * diagonal_[column]};
      });
    }
    for (std::size_t k = 0; k < sparse.values.size(); ++k) {
      if (std::isnan(sparse.values[k])) owns[k % owns.size()].value = kNaN;
    }
    return owns;
  }

 private:
  const SplitDesign split_;
  const ConstVectorView diagonal_;
  Workspace denseRoot_;
  Workspace sparseRoot_;
};

/// Adds what the absorbed columns' own coordinates give, with themselves and with those of the root.
void addAbsorbedScores(const TurnedRows& rows, ConstMatrixView root, ConstVectorView diagonal, ConstVectorView scores,
                       MatrixView covariance, const Context& context) {
  const Workspace mixed(root.cols, root.rows);
  fill(mixed, 0);
  const Workspace turned(root.cols, kTileRows);
  for (Index first = 0; first < scores.size; first += kTileRows) {
    context.checkpoint(static_cast<double>(first) / static_cast<double>(scores.size));
    const MatrixView tile = turned.leftCols(std::min(kTileRows, scores.size - first));
    const std::vector<TurnedRows::Own> owns = rows.read(first, tile, context.quiet());
    for (Index i = 0; i < tile.cols; ++i) {
      const auto [column, value] = owns[i];
      const double weighted = scores[first + i] * scores[first + i] * value * diagonal[column];
      covariance(column, column) += weighted * value * diagonal[column];
      addScaled(weighted, tile.col(i), mixed.col(column));
    }
  }
  if (root.empty()) return;
  updateByProduct(root, mixed, covariance, Update::Add, context.quiet(), Triangle::Lower);
  updateByProduct(mixed.transposed(), root.transposed(), covariance, Update::Add, context.quiet(), Triangle::Lower);
  mirrorLower(covariance, context.quiet());
}

}  // namespace

void rowLengths(DesignArrays arrays, ConstMatrixView root, ConstVectorView diagonal, VectorView lengths,
                const Context& context) {
  const Design design(arrays);
  expectSize(lengths, design.rows);
  const TurnedRows rows(design, root, diagonal, context);
  context.parallelRanges(design.rows, kTileRows, [&](Index first, Index count) {
    const Workspace turned(root.cols, count);
    const std::vector<TurnedRows::Own> owns =
        rows.read(first, turned, design.rows > count ? context.serial() : context);
    for (Index i = 0; i < count; ++i) {
      const double length = norm(turned.col(i));
      lengths[first + i] = owns[i].value == 0 ? length : std::hypot(length, owns[i].value);
    }
  });
}

void sandwich(DesignArrays arrays, ConstMatrixView root, ConstVectorView diagonal, ConstVectorView scores,
              MatrixView covariance, const Context& context) {
  const Design design(arrays);
  expectSize(scores, design.rows);
  expect(design.rows > 0, "a model with rows");
  expectColumnMajor(covariance, design.cols, design.cols);
  const TurnedRows rows(design, root, diagonal, context);
  fill(covariance, 0);
  if (!root.empty()) {
    // The rows are turned before they are squared, since the turned ones are well conditioned.
    const auto read = [&](Index first, MatrixView tile) {
      const Workspace turned(tile.cols, tile.rows);
      rows.read(first, turned, context.serial());
      copyTile(turned.transposed(), tile);
      for (Index j = 0; j < tile.cols; ++j) multiplyEach(scores.segment(first, tile.rows), tile.col(j));
    };
    const Workspace meatRoot = tallTriangle({design.rows, root.cols, read}, context.part(0, 0.5));
    const Workspace whole(root.rows, meatRoot.rows);
    multiply(root, meatRoot.transposed(), whole, context.quiet());
    multiplyByOwnTranspose(whole, covariance, context.quiet());
  }
  if (diagonal.size > 0) addAbsorbedScores(rows, root, diagonal, scores, covariance, context.part(0.5, 1));
}

void fiveQuantiles(VectorView values, VectorView quantiles) {
  expectSize(quantiles, 5);
  expect(!std::isnan(maxAbs(values)) && values.size > 0, "finite values");
  Index settled = 0;
  for (Index k = 0; k < 5; ++k) {
    const Index below = (values.size - 1) * k / 4;
    const double share = static_cast<double>((values.size - 1) * k % 4) / 4;
    std::nth_element(values.begin() + settled, values.begin() + below, values.end());
    settled = below;
    const double above = share > 0 ? *std::min_element(values.begin() + below + 1, values.end()) : values[below];
    quantiles[k] = above == values[below] ? above : (1 - share) * values[below] + share * above;
  }
}

}  // namespace eigenstat::core
