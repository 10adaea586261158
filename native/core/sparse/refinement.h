#pragma once

#include <functional>

#include "core/sparse/compressed.h"

// Sparse factors choose their pivots for little fill as much as for stability, so they are checked against the matrix.
namespace eigenstat::core::sparse {

/// Overwrites x with f⁻¹ x or f⁻ᵀ x, where f is the product of the factors.
using Inverse = std::function<void(VectorView x, bool transposed)>;

/// A fixed pseudo-random unit vector, which is unlikely to share any structure with a matrix.
Vector scatteredDirection(Index size);

/// y += sign · a x
void addProduct(const SparseView& a, double sign, ConstVectorView x, VectorView y);

/// Solves a x = b, and refines x while that helps. False where its residual stays far above rounding error.
[[nodiscard]] bool solveRefined(const SparseView& a, const Inverse& inverse, ConstVectorView b, VectorView x);

enum class Verdict { Sound, Singular, Unstable };

/// Judges from its factors whether an equilibrated square matrix is singular, or the factors are unstable.
Verdict judgeFactors(const Compressed& a, const Inverse& inverse, const Context& context);

/// Throws ERR_SINGULAR for a row or column of zeros.
void requireEntriesEverywhere(const Compressed& a);

[[noreturn]] void reportSingular();

}  // namespace eigenstat::core::sparse
