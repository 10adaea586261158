#pragma once

#include <optional>

#include "core/genetics/packed.h"

namespace eigenstat::core::genetics {

/// The rows of a linear model's [Q e], by the samples of a file. A sample without a row has zeros, and is not counted.
class SampleBasis {
 public:
  /// `basis` is row-major. `chosen`, the sample of each row, ascends; without it, every sample has a row.
  SampleBasis(ConstMatrixView basis, double residualLength, std::optional<ConstIndexView> chosen, Index samples);

  Index rows() const { return basis_.rows; }
  Index cols() const { return basis_.cols; }
  double residualLength() const { return residualLength_; }

  /// Copies each sample's row, from column `first` on, to a column of `to`. Indices in the last word's padding are
  /// allowed, and give zeros. e is divided by its norm, so that no square can overflow.
  void gather(ConstIndexView samples, Index first, MatrixView to) const;

  /// Word k of a variant, with kNone for each sample that has no row.
  Word masked(Index k, Word word) const { return word | absent_[k]; }
  CallCounts counts(Variant variant) const;

 private:
  const ConstMatrixView basis_;
  const double residualLength_;
  /// Empty where every sample has a row.
  Indices rowOf_;
  std::vector<Word> absent_;
};

}  // namespace eigenstat::core::genetics
