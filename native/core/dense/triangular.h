#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

enum class Diagonal { Stored, Unit };

/// Overwrites b with t⁻¹ b, reading only `triangle` of t. Any layout, though for one column the layout of t
/// decides the order of the sums.
void solveTriangular(ConstMatrixView t, Triangle triangle, Diagonal diagonal, MatrixView b, const Context& context);

/// Column order[k] of `inverse` becomes column k of the inverse of l's lower triangle. Its zeros cost no arithmetic.
void invertLower(ConstMatrixView l, Diagonal diagonal, ConstIndexView order, MatrixView inverse,
                 const Context& context);

/// The context for a square factorisation: serial if it is so small that threading costs more than it saves.
Context forFactorisation(Index size, const Context& context);

/// Where a recursive factorisation halves `size`, so that the first half suits the product's tiles.
Index splitPoint(Index size);

}  // namespace eigenstat::core
