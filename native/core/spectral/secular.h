#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

enum class Spectrum {
  /// Of diag(poles) + z zᵀ.
  Eigenvalues,
  /// The roots of the eigenvalues of diag(poles)² + z zᵀ.
  SingularValues,
};

/// Solves the secular equation for a rank-one update of a diagonal matrix scaled to about 1. The poles strictly ascend
/// and z has no zero. Column j of `vectors` becomes the eigenvector for values[j], scaled so that zᵀv = −1.
void solveSecular(Spectrum spectrum, ConstVectorView poles, ConstVectorView z, VectorView values, MatrixView vectors,
                  const Context& context);

}  // namespace eigenstat::core
