#pragma once

#include <optional>

#include "core/design/design.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

/// Multiplies a design by a vector. The cost per row grows with the number of terms, not of columns.
class DesignProduct {
 public:
  /// `design` and `b` must outlive this object.
  DesignProduct(const Design& design, ConstVectorView b);

  /// How many terms each row sums.
  Index terms() const { return std::max(design_.numbers.cols, static_cast<Index>(design_.terms.size())); }

  /// Writes the product for the rows from `first` on.
  void write(Index first, VectorView product) const;

 private:
  /// A term with a column for every level of its factors, and the coefficients that give the same product.
  struct Effects {
    Term term;
    Workspace values;
  };

  void addNumbers(const Term& term, Index first, VectorView product) const;

  const Design& design_;
  const ConstVectorView b_;
  std::vector<Effects> effects_;
};

/// product = design · b, with the same bits in any layout.
void multiplyDesign(const Design& design, ConstVectorView b, VectorView product, const Context& context);

/// product = design · b + offset
void linearPredictor(DesignArrays arrays, ConstVectorView b, std::optional<ConstVectorView> offset, VectorView product,
                     const Context& context);

}  // namespace eigenstat::core
