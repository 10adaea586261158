#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Sums of u and v over the rows where both columns x and y are present. u is x times its `factor`, a power of two,
/// minus a value near its mean; v is the same for y.
struct PairSums {
  /// Computes the sums in two passes, at any magnitude. Neither column has a missing cell, and both are overwritten.
  static PairSums of(VectorView x, VectorView y, const Context& context);

  /// The sums of one column: Σu and Σu².
  struct Side {
    double factor;
    double sum;
    double squares;
  };

  /// Σ (u − ū)²
  double spread(const Side& side) const { return side.squares - side.sum * side.sum / count; }
  /// NaN for under two rows.
  double covariance() const;
  /// NaN also where either column is constant.
  double correlation() const;

  double count;
  Side x;
  Side y;
  /// Σuv
  double products;
};

}  // namespace eigenstat::core
