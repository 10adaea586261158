#pragma once

#include "core/runtime/simd.h"

namespace eigenstat::core::simd {

/// log((a + shift) / (b + shift)), which keeps its digits where the shift dwarfs a and b.
inline Packet shiftedLogRatio(Packet a, Packet b, Packet shift) {
  const Packet ratio = (a + shift) / (b + shift);
  // What the ratio lost to rounding. Near 1, ratio − 1 is exact.
  const Packet lost = (a - b) / (b + shift) - (ratio - broadcast(1));
  return plog<Packet>(ratio) + pand(pcmp_lt(pabs<Packet>(ratio - broadcast(1)), broadcast(0.25)), lost / ratio);
}

}  // namespace eigenstat::core::simd
