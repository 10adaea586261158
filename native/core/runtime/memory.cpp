#include "core/runtime/memory.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <mutex>
#include <new>
#include <thread>
#include <utility>
#include <vector>

#include "core/runtime/platform/system.h"

namespace eigenstat::core::memory {
namespace {

using platform::residentBytes;
using platform::untouchedBytes;

/// Left for V8, which aborts the process where its heap cannot grow.
constexpr Index kReserve = 48 << 20;

std::atomic<double> loweredLimit{0};

/// Whether kReserve bytes can still be mapped. False only where the system refuses allocations.
bool canMapReserve() {
  // A trial mapping could take the last free bytes just as V8 asks for some, so a known limit is compared instead.
  if (const double left = platform::bytesBelowUlimit(); std::isfinite(left)) return left >= kReserve;
  void* const trial = platform::mapPages(kReserve);
  if (!trial) return false;
  platform::unmapPages(trial, kReserve);
  return true;
}

class Claims {
 public:
  bool add(const void* block, Index bytes) {
    const std::lock_guard lock(mutex_);
    if (!hasRoomFor(block, bytes) || !canMapReserve()) return false;
    blocks_.emplace_back(block, bytes);
    return true;
  }

  void remove(const void* block, Index bytes) {
    const std::lock_guard lock(mutex_);
    blocks_.erase(std::find(blocks_.begin(), blocks_.end(), std::pair(block, bytes)));
  }

 private:
  bool hasRoomFor(const void* block, Index bytes) const {
    const double room = limit() - static_cast<double>(kReserve + residentBytes());
    Index atMost = bytes;
    for (const auto& [other, size] : blocks_) atMost += size;
    if (static_cast<double>(atMost) <= room) return true;

    // Count only untouched pages, since those already filled are part of the resident memory.
    Index wanted = untouchedBytes(block, bytes);
    if (wanted == 0) return true;
    for (const auto& [other, size] : blocks_) wanted += untouchedBytes(other, size);
    return static_cast<double>(wanted) <= room;
  }

  std::mutex mutex_;
  std::vector<std::pair<const void*, Index>> blocks_;
};

Claims& claims() {
  // Never destroyed: the pool's threads may still be working when the process exits.
  static Claims* const instance = new Claims;
  return *instance;
}

/// Waits briefly, and tells whether resident memory is falling. A large allocation often triggers a garbage collection,
/// and V8 frees dead arrays on another thread.
bool isBeingFreed() {
  const Index before = residentBytes();
  platform::returnFreedMemory();
  std::this_thread::sleep_for(std::chrono::milliseconds(10));
  return residentBytes() < before - kMinClaim;
}

}  // namespace

double limit() {
  static const double machine = platform::physicalBytes();
  const double lowered = loweredLimit;
  return lowered > 0 ? std::min(lowered, machine) : machine;
}

void lowerLimit(double bytes) {
  if (!(bytes > 0)) throw Error(kValue, "expected a positive number of bytes; got ", bytes);
  double unset = 0;
  loweredLimit.compare_exchange_strong(unset, bytes);
}

void checkBeforeAllocating(Index bytes) {
  if (bytes < kMinClaim) return;
  while (platform::bytesBelowUlimit() < static_cast<double>(bytes) + kReserve) {
    if (!isBeingFreed()) throw std::bad_alloc();
  }
}

void claim(const void* block, Index bytes) {
  if (bytes < kMinClaim) return;
  while (!claims().add(block, bytes)) {
    if (!isBeingFreed()) throw std::bad_alloc();
  }
}

void unclaim(const void* block, Index bytes) noexcept {
  if (bytes >= kMinClaim) claims().remove(block, bytes);
}

}  // namespace eigenstat::core::memory
