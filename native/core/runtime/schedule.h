#pragma once

#include "core/runtime/simd.h"

namespace eigenstat::core::simd {

/// A compiler barrier that forces `value` to be computed before any later load. In a loop that uses all sixteen AVX
/// registers, Clang would otherwise hoist the next load and spill a sum to the stack, which halves the speed.
EIGEN_ALWAYS_INLINE void finish([[maybe_unused]] Packet& value) {
#if defined(__clang__) && defined(EIGEN_VECTORIZE_AVX) && !defined(EIGEN_VECTORIZE_AVX512)
  asm volatile("" : "+x"(value) : : "memory");
#endif
}

}  // namespace eigenstat::core::simd
