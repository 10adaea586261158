#pragma once

#include "core/sparse/compressed.h"

namespace eigenstat::core::sparse {

enum class Halves { BothOrOne, Both };

/// Both triangles of a finite matrix that is symmetric to about half the digits, made exactly so. Where `halves`
/// allows, it may instead have only zeros on one side of the diagonal. Throws ERR_NOT_SYMMETRIC.
Compressed symmetrise(Compressed a, Halves halves = Halves::BothOrOne);

/// For a square matrix.
bool hasSymmetricPattern(const Compressed& a);

}  // namespace eigenstat::core::sparse
