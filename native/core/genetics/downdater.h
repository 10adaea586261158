#pragma once

#include "core/genetics/missing_product.h"
#include "core/genetics/scan.h"

namespace eigenstat::core::genetics {

/// Tests variants from their products with [Q e], the covariates' orthonormal basis and the residuals. It downdates the
/// cross-product for missing calls. Each thread needs its own.
class Downdater {
 public:
  explicit Downdater(const SampleBasis& basis);

  /// Where to put [Q e]ᵀ g before each test.
  VectorView dots() { return VectorView(dots_).head(basis_.cols()); }
  /// `squares` is gᵀ g. Gives nothing where the result would be inaccurate.
  std::optional<Test> test(Variant variant, Index called, double squares);

 private:
  bool eliminateCovariates(MatrixView a);

  const SampleBasis& basis_;
  const Index rank_;
  MissingProduct lost_;
  /// Padded to a whole number of packets.
  Vector dots_;
};

}  // namespace eigenstat::core::genetics
