#pragma once

#include "core/genetics/sample_basis.h"
#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core::genetics {

/// basisᵀ Z, where column j of Z is variant j's count of allele 1 less shifts[j] (0, 1 or 2), and 0 without a call.
/// A column's bits do not depend on the other variants.
class TableProduct {
 public:
  TableProduct(PackedBlock block, Span<const int> shifts, const SampleBasis& basis, const Context& context);

  void column(Index j, VectorView dots) const;

 private:
  const Index variants_;
  /// The variants' sums over one panel of samples, then those over the next.
  Workspace sums_;
};

}  // namespace eigenstat::core::genetics
