#pragma once

#include "core/likelihood/working_design.h"

namespace eigenstat::core {

/// Sums XᵀWX over the tiles of a working design, for several diagonal matrices W at once.
class WeightedGrams {
 public:
  /// @param count The number of matrices W.
  WeightedGrams(const WorkingDesign& design, Index count);

  /// The length of the `sums` array, and the number of columns of the scratch space that `add` needs.
  Index size() const { return denseSize_ + sparseSize_; }
  Index scratchCols() const { return byColumnPairs_ ? densePairs_ : dense_; }

  /// @param weights The tile's part of the diagonal of each W, from number `first` on.
  void add(const WorkingTile& tile, ConstMatrixView weights, Index first, MatrixView scratch, VectorView sums,
           const Context& context) const;

  /// Writes cross-product number `which`, times `factor`, with both triangles.
  void write(ConstVectorView sums, Index which, double factor, MatrixView gram) const;

 private:
  void addSparse(const WorkingTile& tile, ConstMatrixView weights, Index first, VectorView sums) const;
  /// Where the `count` sums of sparse column `position` with an earlier column `j` of either kind begin.
  Index sparseStart(Index position, Index j) const {
    return denseSize_ + (position * dense_ + position * (position + 1) / 2 + j) * count_;
  }

  const Index count_;
  const Index dense_;
  const Index densePairs_;
  /// With few columns and many W, it is faster to form each product of two columns once and apply all weights to it.
  const bool byColumnPairs_;
  const Index denseSize_;
  const Index sparseSize_;
};

}  // namespace eigenstat::core
