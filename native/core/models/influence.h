#pragma once

#include "core/design/design.h"

// What follows from a fit's rows and from the root of (xᵀ w x)⁻¹, which is root · rootᵀ + diag(diagonal)² as
// Uncertainty in core/stats/elimination.h describes it.
namespace eigenstat::core {

/// The standard error of each row's fitted value, for a dispersion of 1.
void rowLengths(DesignArrays arrays, ConstMatrixView root, ConstVectorView diagonal, VectorView lengths,
                const Context& context);

/// The least, the quartiles and the greatest of `values`, which are reordered, as R's quantile interpolates them.
void fiveQuantiles(VectorView values, VectorView quantiles);

}  // namespace eigenstat::core
