#include "core/runtime/room.h"

#include <memory>
#include <new>

#include "core/runtime/memory.h"
#include "core/runtime/platform/system.h"

namespace eigenstat::core::memory {

bool hasRoom(double bytes) {
  if (!(bytes <= limit())) return false;
  if (bytes < kMinClaim) return true;
  const auto size = static_cast<Index>(bytes);
  try {
    checkBeforeAllocating(size);
    // Test with fresh pages. malloc may return resident ones, and freeing a large block changes its thresholds.
    const auto unmap = [size](void* pages) { platform::unmapPages(pages, size); };
    const std::unique_ptr<void, decltype(unmap)> trial(platform::mapPages(size), unmap);
    if (!trial) return false;
    scopedClaim(trial.get(), size);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

}  // namespace eigenstat::core::memory
