#pragma once

#include "core/mixed/linear_rows.h"

namespace eigenstat::core::mixed {

/// Variances near the best, from a few passes over the rows that take the effects' errors to be independent.
Lambdas linearStart(const LinearRows& rows, Index sweeps, const Context& context);

}  // namespace eigenstat::core::mixed
