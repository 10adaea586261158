#pragma once

#include "core/runtime/simd.h"

namespace eigenstat::core::simd {

/// Has `value` computed before any later load. For a loop that fills all sixteen registers of AVX: Clang would start
/// the next load early and keep a sum on the stack to make room, which halves the loop's speed.
EIGEN_ALWAYS_INLINE void finish([[maybe_unused]] Packet& value) {
#if defined(__clang__) && defined(EIGEN_VECTORIZE_AVX) && !defined(EIGEN_VECTORIZE_AVX512)
  asm volatile("" : "+x"(value) : : "memory");
#endif
}

}  // namespace eigenstat::core::simd
