#pragma once

#include "core/penalized/columns.h"

namespace eigenstat::core::penalized {

/// Σ v z and Σ v z² of a column z.
struct Moments {
  /// Assumes that Σ v is 1. It returns 0 for a column that is constant to within rounding error.
  double variance() const {
    const double spread = square - sum * sum;
    return spread > 1e-12 * square ? spread : 0;
  }

  double sum = 0;
  double square = 0;
};

/// The moments about the given centre instead of the column's own.
Moments momentsOf(const Columns& x, Index j, double centre, ConstVectorView v);

/// The moments of every column about its median. The sparse columns may be stored by row or by column. Throws
/// ERR_NOT_FINITE.
std::vector<Moments> allMoments(const Columns& x, ConstVectorView v, const Context& context);

Vector variancesOf(const std::vector<Moments>& moments);

}  // namespace eigenstat::core::penalized
