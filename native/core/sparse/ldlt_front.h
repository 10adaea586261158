#pragma once

#include <optional>

#include "core/runtime/context.h"

// The dense steps of a sparse L D Lᵀ. A panel is a column-major block of L's columns, from their diagonal down, with D
// on that diagonal.
namespace eigenstat::core::sparse {

/// Eliminates the panel's columns without pivoting, and subtracts their share from the lower triangle of `update`, the
/// square beside the panel's lower rows. Gives the first pivot that is 0, not finite, or negative where all must be
/// `positive`; its column is then left undivided.
std::optional<Index> factorFront(MatrixView panel, MatrixView update, bool positive, const Context& context);

/// This panel's step of the forward solve x ← (L D)⁻¹ x, where x has an element for each of the panel's rows.
void forwardThroughPanel(ConstMatrixView panel, double* x);
/// This panel's step of the backward solve x ← L⁻ᵀ x.
void backThroughPanel(ConstMatrixView panel, double* x);

}  // namespace eigenstat::core::sparse
