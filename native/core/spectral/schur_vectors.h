#pragma once

#include "core/spectral/schur.h"

namespace eigenstat::core {

/// The unnormalised eigenvectors of the matrix with this Schur form, whose T is scaled to about 1. The two columns of a
/// conjugate pair are the real and imaginary parts of the first one's vector.
void schurVectors(ConstMatrixView t, const Schur& schur, MatrixView vectors, const Context& context);

}  // namespace eigenstat::core
