#pragma once

#include "core/runtime/eigen_internals.h"
#include "core/runtime/views.h"

/// Eigen's widest packet of doubles. Loads are unaligned and loops start at element 0, never at an aligned address, so
/// that a result does not depend on where its input lies in memory.
namespace eigenstat::core::simd {

using Packet = packet_traits<double>::type;
inline constexpr Index kLanes = packet_traits<double>::size;

#if defined(EIGEN_VECTORIZE_AVX512) || defined(__aarch64__)
inline constexpr int kRegisters = 32;
#else
inline constexpr int kRegisters = 16;
#endif

#if defined(__FMA__) || defined(__aarch64__)
inline constexpr bool kFusesMultiplyAdd = true;
#else
inline constexpr bool kFusesMultiplyAdd = false;
#endif

inline Packet load(const double* from) { return ploadu<Packet>(from); }
inline void store(double* to, Packet value) { pstoreu(to, value); }
inline Packet broadcast(double value) { return pset1<Packet>(value); }
inline double sumOf(Packet value) { return predux(value); }
inline double maxOf(Packet value) { return predux_max(value); }

/// `size` rounded down to a multiple of the packet width.
constexpr Index wholePackets(Index size) { return size - size % kLanes; }

/// Copies a kLanes × kLanes block, transposed.
inline void transposeSquare(const double* from, Index fromStride, double* to, Index toStride) {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wignored-attributes"  // GCC warns that it drops may_alias, which is not needed.
  PacketBlock<Packet, kLanes> square;
#pragma GCC diagnostic pop
  for (Index i = 0; i < kLanes; ++i) square.packet[i] = load(from + i * fromStride);
  ptranspose(square);
  for (Index i = 0; i < kLanes; ++i) store(to + i * toStride, square.packet[i]);
}

}  // namespace eigenstat::core::simd
