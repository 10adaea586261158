#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// The eigenvectors of a Schur form T of size near 1, of any length. The two columns of a conjugate pair are the real
/// and imaginary parts of the first one's vector.
void schurVectors(ConstMatrixView t, ConstVectorView real, ConstVectorView imaginary, MatrixView vectors,
                  const Context& context);

}  // namespace eigenstat::core
