#pragma once

#include <limits>

#include "core/runtime/views.h"

namespace eigenstat::core {

inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

/// Whether a sum of squares is so far from overflow and underflow that no square that matters was lost.
inline bool isSafeSumOfSquares(double sum) { return sum > 1e-280 && sum < 1e280; }

/// The power of two that brings `magnitude` near 1; multiplying by it is exact. 1 for 0.
double normalisingFactor(double magnitude);

double dot(ConstVectorView x, ConstVectorView y);
double sumAbs(ConstVectorView x);
double weightedSumAbs(ConstVectorView x, ConstVectorView weights);
/// NaN where any element is not finite.
double maxAbs(ConstVectorView x);
/// The Euclidean length, at any magnitude. NaN where any element is not finite.
double norm(ConstVectorView x);

/// y += factor · x
void addScaled(double factor, ConstVectorView x, VectorView y);
void multiplyBy(double factor, VectorView x);
/// xᵢ *= factorsᵢ
void multiplyEach(ConstVectorView factors, VectorView x);
void divideBy(double divisor, VectorView x);

/// The plane rotation that takes (x, y) to (length, 0).
struct Rotation {
  Rotation(double x, double y);
  /// (x, y) ← (c x + s y, c y − s x)
  void apply(VectorView x, VectorView y) const;

  double c;
  double s;
  double length;
};

}  // namespace eigenstat::core
