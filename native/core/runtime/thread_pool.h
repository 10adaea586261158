#pragma once

#include <functional>

#include "core/runtime/views.h"

/// The one pool of the process, shared by every JavaScript thread. It starts no thread until there is work for one.
namespace eigenstat::core::pool {

inline constexpr int kMaxThreads = 256;

/// 0 until it is first set.
int threadCount();
void setThreadCount(Index count);

/// Runs task(0) … task(count − 1) on the caller and on up to `threads` − 1 idle pool threads, so it never waits behind
/// other work. Rethrows the exception of the lowest task that threw, which does not depend on the thread count.
void forEach(Index count, int threads, const std::function<void(Index)>& task);

/// Runs `job`, which must not throw, on a pool thread. Jobs start in order, at most threadCount() at a time.
void submit(std::function<void()> job);

}  // namespace eigenstat::core::pool
