#pragma once

#include <memory>

#include "core/runtime/views.h"

/// Linux grants more memory than a machine or its container has, and kills the process when the pages are touched. So
/// a large block is measured against what is left before it is filled.
namespace eigenstat::core::memory {

/// In bytes: the machine's memory, or what `lowerLimit` was given.
double limit();

/// Only the first call counts, since the process's threads share one container.
void lowerLimit(double bytes);

/// Counts a block as full from now on. Throws std::bad_alloc where there is no room to fill it.
void claim(const void* block, Index bytes);

/// Call before the block is freed, with what `claim` was given.
void unclaim(const void* block, Index bytes) noexcept;

struct Unclaim {
  void operator()(const void* block) const { unclaim(block, bytes); }
  Index bytes;
};

using Claim = std::unique_ptr<const void, Unclaim>;

/// For a block that JavaScript owns, while it is being filled.
inline Claim scopedClaim(const void* block, Index bytes) {
  claim(block, bytes);
  return {block, Unclaim{bytes}};
}

/// Asking the system about a smaller block would cost too much beside filling it.
inline constexpr Index kLeastClaim = 8 << 20;

}  // namespace eigenstat::core::memory
