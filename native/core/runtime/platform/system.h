#pragma once

#include "core/runtime/views.h"

/// All that the addon asks of the operating system. No other folder includes a system's own headers.
namespace eigenstat::core::platform {

double physicalBytes();

// Linux kills a process that touches more memory than there is. Other systems refuse the allocation or page out, so
// there these two give 0.

Index residentBytes();
/// How much of a block has yet to become resident.
Index untouchedBytes(const void* block, Index bytes);

/// Untouched, writable pages straight from the system, or null where it has none.
void* mapPages(Index bytes);
void unmapPages(void* pages, Index bytes);

// These three are only advice, which a system may lack.

void returnFreedMemory();
void askForHugePages(void* first, Index bytes);
/// Maps the whole pages of a range in one call, for about half the cost of a fault on each.
void populate(char* first, char* end);

/// What glibc gives a thread by default. musl would give 128 KiB, and macOS 512 KiB.
inline constexpr Index kThreadStackBytes = 8 << 20;

/// Starts a thread that nobody joins. False where the system has no memory or thread to spare.
bool startThread(void* (*body)(void*), void* argument);

/// Keeps this binary loaded when the worker that loaded it ends, since the pool's threads go on running its code.
void keepLoaded();

// In a virtual machine that hides its caches, Linux wakes a thread on its waker's CPU though another is idle, and the
// two share it for milliseconds. Elsewhere these two do nothing.

/// The CPU of the calling thread; −1 where that is unknown.
int currentCpu();

/// Moves the calling thread off `cpu`, and leaves its affinity as it was. False where it was not there, or cannot move.
bool leaveCpu(int cpu);

}  // namespace eigenstat::core::platform
