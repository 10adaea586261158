#pragma once

#include "core/runtime/context.h"

// Column summaries that a formula's terms need. NaN is missing.
namespace eigenstat::core {

/// Writes eight numbers for the non-missing values: the count; the sum and its rounding error; the minimum and maximum;
/// the mean and its remaining error; and the sum of squares about that mean. The sums are compensated, since R sums in
/// extended precision.
void tallyColumn(ConstVectorView values, VectorView out, const Context& context);

/// Writes the values that would be at these ascending ranks, from 0, if those that are not missing were sorted.
void selectRanks(ConstVectorView values, ConstIndexView ranks, VectorView out, const Context& context);

/// Writes the different values that are not missing, ascending, to the start of `out`. Returns how many there are.
Index distinctValues(ConstVectorView values, VectorView out, const Context& context);

/// The monic orthogonal polynomials on the finite `x` obey p[k + 1] = (x − alpha[k]) p[k] − (norm2[k] / norm2[k − 1])
/// p[k − 1], where norm2[k] = Σ p[k]² and alpha[k] = Σ x p[k]² / norm2[k]. Returns the degree, alpha.size, or else 0 if
/// x has no more distinct values than that. Sums are taken about the mean, which keeps the digits of dates.
Index learnRecurrence(ConstVectorView x, VectorView alpha, VectorView norm2, const Context& context);

}  // namespace eigenstat::core
