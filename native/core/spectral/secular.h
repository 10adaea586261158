#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

enum class Spectrum {
  /// Of diag(poles) + z zᵀ.
  Eigenvalues,
  /// The roots of the eigenvalues of diag(poles)² + z zᵀ.
  SingularValues,
};

/// Solves a rank-one change of a diagonal matrix of size near 1, whose poles strictly ascend and whose z has no zero.
/// Column j of `vectors` becomes the eigenvector for values[j], scaled so that its product with z is −1.
void solveSecular(Spectrum spectrum, ConstVectorView poles, ConstVectorView z, VectorView values, MatrixView vectors,
                  const Context& context);

}  // namespace eigenstat::core
