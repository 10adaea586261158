#pragma once

#include "core/design/design.h"

// Statistics computed from a fit's rows and from (xᵀ w x)⁻¹ = root · rootᵀ + diag(diagonal)². See Uncertainty in
// core/stats/elimination.h.
namespace eigenstat::core {

/// The standard error of each row's fitted value, for a dispersion of 1.
void rowLengths(DesignArrays arrays, ConstMatrixView root, ConstVectorView diagonal, VectorView lengths,
                const Context& context);

/// The minimum, quartiles and maximum of `values`, interpolated as by R's quantile. Reorders `values`.
void fiveQuantiles(VectorView values, VectorView quantiles);

}  // namespace eigenstat::core
