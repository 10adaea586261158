#pragma once

#include "core/genetics/sample_basis.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core::genetics {

inline constexpr Index kProductCols = 4;

/// Adds kProductCols columns of a aᵀ, from `col` on, to those of `sum`: their rows from the diagonal to before `size`,
/// and some around them. The rows of both are padded to a multiple of kProductCols and of the lanes.
void addProductColumns(ConstMatrixView a, Index size, Index col, MatrixView sum);

/// The cross-product of the basis rows whose samples have no call for a variant. Each thread needs its own.
class MissingProduct {
 public:
  explicit MissingProduct(const SampleBasis& basis);

  /// Only the lower triangle is set, and it lasts until the next call. Zeros pad it as addProductColumns wants.
  MatrixView of(Variant variant);

 private:
  static constexpr Index kTileRows = 96;

  void addWords(Variant variant, Index first, Index end);
  void addTile();

  const SampleBasis& basis_;
  /// The samples that wait to be added.
  std::int32_t samples_[kTileRows];
  Index waiting_ = 0;
  /// A column for each of them.
  const Workspace tile_;
  const Workspace product_;
};

}  // namespace eigenstat::core::genetics
