#pragma once

#include "core/sparse/compressed.h"

// Products with dense matrices, into a column-major result.
namespace eigenstat::core::sparse {

/// y = a x, whatever y held.
void matmulDense(SparseView a, ConstMatrixView x, MatrixView y, const Context& context);

/// y = x a, where y held zeros.
void premultiply(SparseView a, ConstMatrixView x, MatrixView y, const Context& context);

/// y = s x, for the symmetric s that `triangle` of a stands for, where y held zeros.
void matmulSymmetric(SparseView a, Triangle triangle, ConstMatrixView x, MatrixView y, const Context& context);

/// The work of one pass over a matrix, for Context::sizedFor.
inline double workOf(const SparseView& a) { return 8 * static_cast<double>(a.values.size + a.cols); }

}  // namespace eigenstat::core::sparse
