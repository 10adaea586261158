#pragma once

#include <optional>

#include "core/runtime/context.h"

// The columns of a model matrix. A term's `block` is the product of its variables, which are written one at a time:
// column c takes a variable's column (c / repeat) % width, so that earlier variables vary faster. Row i comes from row
// rows[i] of the data, or from row i without `rows`.
namespace eigenstat::core {

enum class Write { Set, Multiply };
enum class Contrasts { None, Treatment, Sum, Helmert, Poly };

/// Readies a new matrix for filling, and writes the intercept's column.
void startDesign(MatrixView x, bool hasIntercept, const Context& context);

/// Returns the first row of `block` that is not finite afterwards, or −1.
Index fillNumbers(ConstMatrixView values, std::optional<ConstIndexView> rows, Index repeat, Write write,
                  MatrixView block, const Context& context);

/// As fillNumbers, for a factor. positions[code] is a code's place among the `levels`; a negative code or place gives
/// NaN. `polynomials`, levels × (levels − 1), is for Contrasts::Poly.
Index fillLevels(ConstIndexView codes, ConstIndexView positions, Index levels, Contrasts contrasts,
                 std::optional<ConstMatrixView> polynomials, std::optional<ConstIndexView> rows, Index repeat,
                 Write write, MatrixView block, const Context& context);

}  // namespace eigenstat::core
