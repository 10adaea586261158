#pragma once

#include "core/runtime/simd.h"

#include "core/runtime/rounding_error.h"

namespace eigenstat::core {

/// Lanes of unevaluated sums high + low, with about 32 digits: Ogita, Rump and Oishi, "Accurate sum and dot product"
/// (2005). It relies on the compiler neither fusing nor reordering arithmetic.
struct DoubleDouble {
  using Packet = simd::Packet;

  /// Exact, barring overflow and underflow.
  static DoubleDouble product(Packet a, Packet b) {
    const Packet rounded = a * b;
    if constexpr (simd::kFusesMultiplyAdd) return {rounded, simd::pmadd(a, b, -rounded)};
    const DoubleDouble x = halves(a);
    const DoubleDouble y = halves(b);
    return {rounded, ((x.high * y.high - rounded) + x.high * y.low + x.low * y.high) + x.low * y.low};
  }

  /// Exact.
  static DoubleDouble sum(Packet a, Packet b) { return {a + b, roundingError(a, b)}; }

  void add(const DoubleDouble& other) {
    const DoubleDouble highs = sum(high, other.high);
    high = highs.high;
    low += highs.low + other.low;
  }

  DoubleDouble times(Packet factor) const {
    const DoubleDouble highs = product(high, factor);
    return {highs.high, simd::pmadd(low, factor, highs.low)};
  }

  /// The same value, with `high` its nearest double.
  DoubleDouble normalised() const { return sum(high, low); }

  Packet high = simd::broadcast(0);
  Packet low = simd::broadcast(0);

 private:
  /// Dekker's split into two parts of 26 bits.
  static DoubleDouble halves(Packet a) {
    const Packet shifted = a * simd::broadcast(0x1p27 + 1);
    const Packet top = shifted - (shifted - a);
    return {top, a - top};
  }
};

}  // namespace eigenstat::core
