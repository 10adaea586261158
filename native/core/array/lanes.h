#pragma once

#include <limits>

#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/simd.h"

/// What element-wise operations and reductions need of a packet, beyond arithmetic. A mask has all bits set in a lane
/// where it is true.
namespace eigenstat::core::simd {

inline constexpr double kInfinite = std::numeric_limits<double>::infinity();

inline Packet isPresent(Packet x) { return pcmp_eq(x, x); }
inline Packet oneWhere(Packet mask) { return pand(mask, broadcast(1)); }
inline Packet oneUnless(Packet mask) { return pandnot(broadcast(1), mask); }
inline Packet isZero(Packet x) { return pcmp_eq(x, broadcast(0)); }

/// Takes −0 to be below 0, and gives `a` where either is NaN.
inline Packet lesserOf(Packet a, Packet b) { return pselect(pcmp_lt(b, a), b, por(a, pand(pcmp_eq(a, b), b))); }

/// The processor's own prefetching stops at each page. The address may lie outside the matrix, which does no harm.
inline void prefetchAhead(const double* cells) {
  constexpr std::uintptr_t kBytesAhead = 2048;
  platform::prefetchForLater(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(cells) + kBytesAhead));
}

/// Applies a function of numbers to each lane.
template <class Function>
Packet eachLane(Packet a, Packet b, const Function& function) {
  double first[kLanes];
  double second[kLanes];
  store(first, a);
  store(second, b);
  for (Index k = 0; k < kLanes; ++k) first[k] = function(first[k], second[k]);
  return load(first);
}

/// Loads `count` lanes, fewer than all, and sets the others to `padding`.
inline Packet loadSome(const double* from, Index count, double padding) {
  double lanes[kLanes];
  for (Index k = 0; k < kLanes; ++k) lanes[k] = k < count ? from[k] : padding;
  return load(lanes);
}

inline void storeSome(double* to, Index count, Packet value) {
  double lanes[kLanes];
  store(lanes, value);
  for (Index k = 0; k < kLanes; ++k) {
    if (k < count) to[k] = lanes[k];
  }
}

}  // namespace eigenstat::core::simd
