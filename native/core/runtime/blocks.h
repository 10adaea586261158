#pragma once

#include "core/runtime/views.h"

/// Memory for workspaces. The C library returns freed medium-sized blocks to the system, and the page faults on reusing
/// them can take a fifth of a call, so a few megabytes of freed blocks are cached here.
namespace eigenstat::core::blocks {

/// Uninitialised. Throws std::bad_alloc.
void* take(Index bytes);

/// `bytes` is what `take` was given.
void release(void* block, Index bytes) noexcept;

}  // namespace eigenstat::core::blocks
