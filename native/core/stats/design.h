#pragma once

#include <optional>

#include "core/dense/tall_qr.h"

namespace eigenstat::core {

/// A least-squares problem: minimise Σ wᵢ (yᵢ − xᵢ b)².
struct Design {
  /// Checks the shapes and the weights, and gives the number of rows that have weight.
  Index validate() const;

  /// The rows of √w [x y].
  RowSource weightedRows() const;

  /// The R of those rows, which is finite.
  Workspace triangle(const Context& context) const;

  /// Says why something computed from the design is not finite.
  [[noreturn]] void reportNotFinite() const;

  ConstMatrixView x;
  ConstVectorView y;
  std::optional<ConstVectorView> weights;
};

/// product = x b, with the same bits in any layout.
void multiplyTall(ConstMatrixView x, ConstVectorView b, VectorView product, const Context& context);

/// The length of √w · (values − centre).
double weightedLength(ConstVectorView values, double centre, std::optional<ConstVectorView> weights,
                      const Context& context);

}  // namespace eigenstat::core
