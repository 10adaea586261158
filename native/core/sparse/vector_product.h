#pragma once

#include "core/sparse/compressed.h"

namespace eigenstat::core::sparse {

/// y = a x, after `expectLengths`. It writes every element of y.
void multiplyVector(const SparseView& a, const double* x, double* y, const Context& context);

}  // namespace eigenstat::core::sparse
