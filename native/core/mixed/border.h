#pragma once

#include "core/mixed/system.h"

namespace eigenstat::core::mixed {

/// Dense columns X beside a system's, without a penalty. Their cross-products are formed once.
class Border {
 public:
  /// For the weights that the system has now. It must outlive the border.
  /// @param columns Xᵀ, column-major, with a column for each sorted row.
  Border(const System& system, ConstMatrixView columns, const Context& context);

  /// Eliminates the system as it was last factored.
  void reduce(const Context& context);

  /// XᵀWX
  const Workspace crossProduct;
  /// XᵀWX − XᵀWZΛ A⁻¹ ΛᵀZᵀWX. It loses the digits by which it is smaller than the cross-product.
  const Workspace complement;
  /// XᵀWZΛ A⁻¹, with a column for each of the system's.
  const Workspace coefficients;

 private:
  const System& system_;
  /// XᵀWZ, and that times Λ.
  const Workspace products_;
  const Workspace scaled_;
};

}  // namespace eigenstat::core::mixed
