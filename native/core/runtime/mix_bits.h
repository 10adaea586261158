#pragma once

#include <cstdint>

namespace eigenstat::core {

/// SplitMix64's finaliser (Steele, Lea and Flood, 2014). Every bit of the result depends on every bit of the argument.
constexpr std::uint64_t mixBits(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

}  // namespace eigenstat::core
