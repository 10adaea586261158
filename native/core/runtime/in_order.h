#pragma once

#include <atomic>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// As Context::parallelFor, but tasks start in index order. With the largest first, the threads finish together.
template <class Task>
void parallelInOrder(Index count, const Context& context, const Task& task) {
  std::atomic<Index> next{0};
  context.parallelFor(count, [&](Index) { task(next++); });
}

}  // namespace eigenstat::core
