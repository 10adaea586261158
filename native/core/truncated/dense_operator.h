#pragma once

#include <optional>

#include "core/runtime/context.h"

// Products with the tall form T of a dense matrix: the matrix if it has more rows than columns, and otherwise its
// transpose. With `columns` (standardise.h), the matrix is standardised first, a panel at a time.
namespace eigenstat::core::truncated {

/// y = T x
void tallTimes(ConstMatrixView a, std::optional<ConstMatrixView> columns, ConstMatrixView x, MatrixView y,
               const Context& context);

/// y = Tᵀ T x, reading the matrix from memory once.
void tallNormalTimes(ConstMatrixView a, std::optional<ConstMatrixView> columns, ConstMatrixView x, MatrixView y,
                     const Context& context);

/// gram = Tᵀ T
void tallGram(ConstMatrixView a, std::optional<ConstMatrixView> columns, MatrixView gram, const Context& context);

/// The largest magnitude, or for a matrix that must be `symmetric` its 1-norm, which bounds the eigenvalues.
/// Throws ERR_NOT_FINITE and ERR_NOT_SYMMETRIC.
double inspectDense(ConstMatrixView a, bool symmetric, const Context& context);

}  // namespace eigenstat::core::truncated
