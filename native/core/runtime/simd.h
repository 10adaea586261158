#pragma once

#include <Eigen/Core>

#include "core/runtime/views.h"

/// Eigen's widest packet of doubles. Loads are unaligned and loops start at element 0, never at an aligned address, so
/// that a result does not depend on where its input lies in memory.
namespace eigenstat::core::simd {

using Packet = Eigen::internal::packet_traits<double>::type;
inline constexpr Index kLanes = Eigen::internal::packet_traits<double>::size;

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

using Eigen::internal::pabs;
using Eigen::internal::pand;
using Eigen::internal::pcmp_eq;
using Eigen::internal::pcmp_lt;
using Eigen::internal::pexp;
using Eigen::internal::plog;
using Eigen::internal::pmadd;
using Eigen::internal::pmax;
using Eigen::internal::pmin;
using Eigen::internal::pselect;
using Eigen::internal::psqrt;

inline Packet load(const double* from) { return Eigen::internal::ploadu<Packet>(from); }
inline void store(double* to, Packet value) { Eigen::internal::pstoreu(to, value); }
inline Packet broadcast(double value) { return Eigen::internal::pset1<Packet>(value); }
inline double sumOf(Packet value) { return Eigen::internal::predux(value); }
inline double maxOf(Packet value) { return Eigen::internal::predux_max(value); }

/// `size` rounded down to a multiple of the packet width.
constexpr Index wholePackets(Index size) { return size - size % kLanes; }

/// Copies a kLanes × kLanes block, transposed.
inline void transposeSquare(const double* from, Index fromStride, double* to, Index toStride) {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wignored-attributes"  // GCC warns that it drops may_alias, which is not needed.
  Eigen::internal::PacketBlock<Packet, kLanes> square;
#pragma GCC diagnostic pop
  for (Index i = 0; i < kLanes; ++i) square.packet[i] = load(from + i * fromStride);
  Eigen::internal::ptranspose(square);
  for (Index i = 0; i < kLanes; ++i) store(to + i * toStride, square.packet[i]);
}

}  // namespace eigenstat::core::simd
