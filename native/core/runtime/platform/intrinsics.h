#pragma once

#include <cstdint>

/// Single instructions that C++17 has no name for.
namespace eigenstat::core::platform {

// Prefetching any address is safe. Inlining is forced, or GCC would remove the calls as having no effect.

[[gnu::always_inline]] inline void prefetch(const void* address) { __builtin_prefetch(address); }
/// Into the second level of cache, so that it evicts nothing that is in use.
[[gnu::always_inline]] inline void prefetchForLater(const void* address) { __builtin_prefetch(address, 0, 2); }
[[gnu::always_inline]] inline void prefetchToWrite(const void* address) { __builtin_prefetch(address, 1); }

inline int countOnes(std::uint64_t word) { return __builtin_popcountll(word); }
/// `word` is not 0.
constexpr int leadingZeros(std::uint64_t word) { return __builtin_clzll(word); }
/// `word` is not 0.
inline int trailingZeros(std::uint64_t word) { return __builtin_ctzll(word); }

/// The upper 64 bits of the product.
inline std::uint64_t highProduct(std::uint64_t a, std::uint64_t b) {
  __extension__ using Wide = unsigned __int128;
  return static_cast<std::uint64_t>(Wide{a} * b >> 64);
}

}  // namespace eigenstat::core::platform
