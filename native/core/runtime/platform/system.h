#pragma once

#include "core/runtime/views.h"

/// All that the addon asks of the operating system. No other folder includes a system's own headers.
namespace eigenstat::core::platform {

double physicalBytes();

// The process's resident memory. Only Linux needs this and untouchedBytes, since it kills a process that touches too
// much memory. Other systems refuse the allocation or page out, so there both return 0.

Index residentBytes();
/// How much of a block has yet to become resident.
Index untouchedBytes(const void* block, Index bytes);

/// How many more bytes `ulimit -d` and `ulimit -v` let the process map. Infinite where neither is set, and on systems
/// other than Linux.
double bytesBelowUlimit();

/// Untouched, writable pages straight from the system, or null where it has none.
void* mapPages(Index bytes);
void unmapPages(void* pages, Index bytes);

// This and the next two functions are only hints, and do nothing on a system that lacks them.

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

// In a virtual machine that hides its cache topology, Linux wakes a thread on the waking thread's CPU even when another
// is idle, and the two share it for milliseconds. The next two functions work around that, on Linux only.

/// The CPU of the calling thread; −1 where that is unknown.
int currentCpu();

/// Moves the calling thread off `cpu`, and leaves its affinity as it was. False where it was not there, or cannot move.
bool leaveCpu(int cpu);

}  // namespace eigenstat::core::platform
