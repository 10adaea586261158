#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// R's eigen: descending by value where symmetric (the lower triangle is read), and by modulus otherwise. Without
/// `symmetric`, the matrix decides. Vectors have length 1. Conjugate pairs are packed as schurVectors packs them.
void eigen(ConstMatrixView a, std::optional<bool> symmetric, VectorView real, VectorView imaginary, MatrixView vectors,
           const Context& context);

/// Spreads packed eigenvectors into the real and imaginary parts of a complex matrix, which come in as zeros.
void unpackEigenvectors(ConstMatrixView packed, ConstVectorView imaginary, MatrixView realParts,
                        MatrixView imaginaryParts, const Context& context);

}  // namespace eigenstat::core
