#pragma once

#include "core/genetics/missing_product.h"
#include "core/genetics/scan.h"

namespace eigenstat::core::genetics {

/// Tests variants from their products with the basis [Q e]. It serves one thread.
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
  /// In whole packets.
  Vector dots_;
};

}  // namespace eigenstat::core::genetics
