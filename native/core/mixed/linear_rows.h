#pragma once

#include "core/likelihood/working_design.h"
#include "core/mixed/pattern.h"

namespace eigenstat::core::mixed {

/// A linear mixed model as JavaScript holds it.
struct LinearArrays {
  DesignArrays design;
  /// From findWorkingBasis.
  ConstMatrixView basis;
  /// The coefficients without random effects; 0 where a column is aliased.
  ConstVectorView leastSquares;
  ConstVectorView y;
  std::optional<ConstVectorView> weights;
  std::optional<ConstVectorView> offset;
  RandomArrays random;
  bool reml;
};

/// Its sorted rows, in the design's working basis. The response is what least squares leaves of it, scaled, so that a
/// huge mean costs the cross-products no digits.
class LinearRows {
 public:
  LinearRows(const LinearArrays& arrays, const Context& context);

  Index rank() const { return fixed.count + dense.rows - 1; }
  /// Turns coefficients of the sparse and then the dense columns into the design's, in the response's units.
  void writeInDesign(ConstMatrixView coefficients, MatrixView inDesign, const Context& context) const;

  const WorkingDesign design;
  const RandomEffects effects;
  const bool reml;
  Vector weights;
  Index observations = 0;
  SparseColumns fixed;
  /// The dense columns that are not aliased, and then the response, with a column for each row.
  Workspace dense;
  /// What the response was multiplied by.
  double scale = 1;
  /// What the weights and the basis add to the deviance.
  double constant = 0;

 private:
  void readWeights(std::optional<ConstVectorView> given);
  void chooseColumns();
  Workspace responseOf(const LinearArrays& arrays, const Context& context);
  void readRows(ConstVectorView response, const Context& context);

  /// The working columns that are kept.
  Indices denseKept_;
  Indices sparseKept_;
};

}  // namespace eigenstat::core::mixed
