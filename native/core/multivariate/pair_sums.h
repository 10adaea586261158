#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// For two columns x and y, sums over the rows that they share of u and v: each column times its factor, a power of
/// two, less a value near its mean.
struct PairSums {
  /// By two passes over both, at any magnitude. Neither has a missing cell, and both are overwritten.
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
