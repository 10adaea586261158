#pragma once

#include "core/runtime/context.h"

// What follows from a fit's rows and from a `root` with root · rootᵀ = (xᵀ w x)⁻¹.
namespace eigenstat::core {

/// The length of each row of x · root: the standard error of its fitted value, for a dispersion of 1.
void rowLengths(ConstMatrixView x, ConstMatrixView root, VectorView lengths, const Context& context);

/// White's covariance, root rootᵀ (Σ scoreᵢ² xᵢᵀ xᵢ) root rootᵀ.
void sandwich(ConstMatrixView x, ConstMatrixView root, ConstVectorView scores, MatrixView covariance,
              const Context& context);

/// The least, the quartiles and the greatest of `values`, which are reordered, as R's quantile interpolates them.
void fiveQuantiles(VectorView values, VectorView quantiles);

}  // namespace eigenstat::core
