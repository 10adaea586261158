#pragma once

#include <optional>

#include "core/genetics/packed.h"
#include "core/runtime/simd.h"

namespace eigenstat::core::genetics {

/// The rows of a linear model's [Q e], by the samples of a file. A sample without a row has zeros, and is not counted.
class SampleBasis {
 public:
  /// `basis` is row-major. `chosen`, the sample of each row, ascends; without it, every sample has a row.
  SampleBasis(ConstMatrixView basis, double residualLength, std::optional<ConstIndexView> chosen, Index samples);

  Index rows() const { return basis_.rows; }
  Index cols() const { return basis_.cols; }
  double residualLength() const { return residualLength_; }

  /// Copies `count` cells of a sample's row from column `first` on. The sample may be any of a whole word's. e is
  /// divided by its length, so that no square can overflow.
  void read(Index sample, Index first, Index count, double* to) const {
    const Index row = rowOf(sample);
    if (row < 0) return void(std::fill_n(to, count, 0.0));
    const double* const from = basis_.at(row, first);
    // The last packet overlaps the one before it. A call of memcpy would take longer than the copy does.
    if (count >= simd::kLanes) {
      const Index last = count - simd::kLanes;
      for (Index k = 0; k < count; k += simd::kLanes)
        simd::store(to + std::min(k, last), simd::load(from + std::min(k, last)));
    } else {
      for (Index k = 0; k < simd::kLanes - 1; ++k) to[std::min(k, count - 1)] = from[std::min(k, count - 1)];
    }
    if (first + count == cols()) to[count - 1] = from[count - 1] / residualLength_;
  }

  /// Word k of a variant, with kNone for each sample that has no row.
  Word masked(Index k, Word word) const { return word | absent_[k]; }
  CallCounts counts(Variant variant) const;

 private:
  Index rowOf(Index sample) const {
    if (!rowOf_.empty()) return rowOf_[sample];
    return sample < rows() ? sample : -1;
  }

  const ConstMatrixView basis_;
  const double residualLength_;
  /// Empty where every sample has a row.
  Indices rowOf_;
  std::vector<Word> absent_;
};

}  // namespace eigenstat::core::genetics
