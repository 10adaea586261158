#pragma once

#include "core/design/design.h"
#include "core/mixed/system.h"

namespace eigenstat::core::mixed {

/// A generalised model's X: its design in a working basis, for the sorted rows. The columns of large factors come last
/// and are not expanded, so a row costs its terms and not its coefficients.
class FixedColumns {
 public:
  /// @param basis The columns from findWorkingBasis that are not 0.
  FixedColumns(const Design& design, ConstMatrixView basis, const RandomEffects& effects, const Context& context);

  bool empty() const { return cols == 0; }
  /// sums += X beta
  void addProduct(ConstVectorView beta, VectorView sums, const Context& context) const;
  /// dots = Xᵀ values
  void multiplyTransposed(ConstVectorView values, VectorView dots, const Context& context) const;
  /// The largest absolute value in each column.
  Vector largest() const;
  /// XᵀWX − XᵀWZΛ A⁻¹ ΛᵀZᵀWX, for the system as it was last factored.
  Workspace complement(const System& system, const Context& context) const;

  const Index cols;

 private:
  struct Cell {
    std::int32_t row;
    std::int32_t col;
    double value;
  };

  Workspace dense_;
  /// The cells of the other columns.
  std::vector<Cell> cells_;
};

}  // namespace eigenstat::core::mixed
