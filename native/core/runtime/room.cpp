#include "core/runtime/room.h"

#include <sys/mman.h>

#include <new>

#include "core/runtime/memory.h"

namespace eigenstat::core::memory {

bool hasRoom(double bytes) {
  if (!(bytes <= limit())) return false;
  if (bytes < kLeastClaim) return true;
  // Not from malloc, which may hand out pages that are resident, and tunes itself by what is freed.
  const auto size = static_cast<Index>(bytes);
  void* const trial = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (trial == MAP_FAILED) return false;
  bool fits = true;
  try {
    scopedClaim(trial, size);
  } catch (const std::bad_alloc&) {
    fits = false;
  }
  munmap(trial, size);
  return fits;
}

}  // namespace eigenstat::core::memory
