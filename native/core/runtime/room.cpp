#include "core/runtime/room.h"

#include <new>

#include "core/runtime/memory.h"
#include "core/runtime/platform/system.h"

namespace eigenstat::core::memory {

bool hasRoom(double bytes) {
  if (!(bytes <= limit())) return false;
  if (bytes < kMinClaim) return true;
  // Test with fresh pages. malloc may return resident ones, and freeing a large block changes its thresholds.
  const auto size = static_cast<Index>(bytes);
  void* const trial = platform::mapPages(size);
  if (!trial) return false;
  bool fits = true;
  try {
    scopedClaim(trial, size);
  } catch (const std::bad_alloc&) {
    fits = false;
  }
  platform::unmapPages(trial, size);
  return fits;
}

}  // namespace eigenstat::core::memory
