// Turns Eigen's assertions into exceptions. The build puts this first in every source, so that all see the same Eigen.
#pragma once

#ifdef EIGEN_WORLD_VERSION
#error "Include <eigenstat/addon.h> before Eigen, whose assertions would otherwise end the process."
#endif

namespace eigenstat::detail {

/// Throws, unless another exception is already unwinding: Eigen's comma initialiser asserts in its destructor.
[[gnu::cold]] void failAssertion(const char* condition);

}  // namespace eigenstat::detail

#define eigen_assert(condition) ((condition) ? void() : ::eigenstat::detail::failAssertion(#condition))

// With this, Eigen lets that destructor throw.
#define VERIFY_RAISES_ASSERT
