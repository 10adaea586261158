#pragma once

#include <memory>

#include "core/runtime/views.h"

/// Linux overcommits memory, and kills the process when it touches more pages than the machine or container has. So a
/// large block is checked against the remaining memory before it is filled.
namespace eigenstat::core::memory {

/// In bytes: the machine's memory, or what `lowerLimit` was given.
double limit();

/// Only the first call counts, since the process's threads share one container.
void lowerLimit(double bytes);

/// Throws std::bad_alloc if allocating `bytes` would leave V8 too little under `ulimit`, which counts a block from the
/// moment that it is allocated. `claim` would be too late, since V8 may need memory meanwhile on another thread.
void checkBeforeAllocating(Index bytes);

/// Reserves memory for a block that is about to be filled. Throws std::bad_alloc if there is not enough.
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

/// Smaller blocks are not checked: querying the system would cost too much compared with filling them.
inline constexpr Index kMinClaim = 8 << 20;

}  // namespace eigenstat::core::memory
