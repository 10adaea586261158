#pragma once

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/design/split.h"

namespace eigenstat::core {

/// The rows of a design multiplied by rootᵀ ("turned"), into coordinates in which the coefficients are uncorrelated.
class TransformedRows {
 public:
  static constexpr Index kTileRows = 768;

  /// A row's absorbed column, and its value times `diagonal` there. They are indicators, so a row has at most one.
  struct Own {
    Index column = 0;
    double value = 0;
  };

  TransformedRows(const Design& design, ConstMatrixView root, ConstVectorView diagonal, const Context& context)
      : split_(design, true), diagonal_(diagonal) {
    expect(root.rows == design.cols && (diagonal.size == 0 || diagonal.size == design.cols), "the design's root");
    denseRoot_ = Workspace(root.cols, static_cast<Index>(split_.denseColumns.size()));
    sparseRoot_ = Workspace(root.cols, static_cast<Index>(split_.sparseColumns.size()));
    gatherColumns(root.transposed(), split_.denseColumns, denseRoot_, context.quiet());
    gatherColumns(root.transposed(), split_.sparseColumns, sparseRoot_, context.quiet());
  }

  /// Fills a column of `turned` for each row from `first` on. The Own value of a row with a missing level is NaN.
  std::vector<Own> read(Index first, MatrixView turned, const Context& context) const {
    const Workspace dense(turned.cols, denseRoot_.cols);
    split_.readDense(first, dense);
    transformDense(dense, turned, context);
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
  /// For a root with at most this many cells, a plain loop is faster than packing the rows for a matrix product.
  static constexpr Index kFewCells = 25;

  void transformDense(ConstMatrixView dense, MatrixView turned, const Context& context) const {
    if (denseRoot_.rows * denseRoot_.cols > kFewCells) return multiply(denseRoot_, dense.transposed(), turned, context);
    Vector row(turned.cols);
    for (Index k = 0; k < turned.rows; ++k) {
      std::fill(row.begin(), row.end(), 0.0);
      for (Index j = 0; j < dense.cols; ++j) addScaled(denseRoot_(k, j), dense.col(j), row);
      for (Index i = 0; i < turned.cols; ++i) turned(k, i) = row[i];
    }
  }

  const SplitDesign split_;
  const ConstVectorView diagonal_;
  Workspace denseRoot_;
  Workspace sparseRoot_;
};

}  // namespace eigenstat::core
