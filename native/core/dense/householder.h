#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Makes the Householder reflector I − tau v vᵀ, v = (1, tail), that maps (head, tail) to (β, 0, …), and stores β in
/// `head`. Returns tau, which is 0 if `tail` is all zeros. It is safe at any magnitude, and propagates NaN.
double makeReflector(double& head, VectorView tail);

/// Q = H₀ H₁ …, with the tail of reflector j below the diagonal in column j of `vectors`, as a QR leaves it.
/// Every matrix here has contiguous columns.
struct Reflectors {
  /// c ← Q c
  void apply(MatrixView c, const Context& context) const;
  /// c ← Qᵀ c
  void applyTransposed(MatrixView c, const Context& context) const;
  /// Writes the leading columns of Q, at least one for each reflector.
  void form(MatrixView q, const Context& context) const;

  ConstMatrixView vectors;
  ConstVectorView taus;
};

/// c ← Q c or Qᵀ c, with the shapes checked.
void applyQ(ConstMatrixView vectors, ConstVectorView taus, bool transposed, MatrixView c, const Context& context);
void formQ(ConstMatrixView vectors, ConstVectorView taus, MatrixView q, const Context& context);

/// How many reflectors are applied together.
inline constexpr Index kReflectorBlock = 48;

}  // namespace eigenstat::core
