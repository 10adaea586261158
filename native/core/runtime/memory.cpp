#include "core/runtime/memory.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <mutex>
#include <new>
#include <thread>
#include <utility>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace eigenstat::core::memory {
namespace {

/// Left for V8, which aborts the process where its heap cannot grow.
constexpr Index kReserve = 48 << 20;

std::atomic<double> loweredLimit{0};

Index pageSize() { return sysconf(_SC_PAGESIZE); }

#ifdef __linux__

/// 0 where it is not known.
Index residentBytes() {
  std::FILE* const file = std::fopen("/proc/self/statm", "re");
  if (!file) return 0;
  long pages = 0;
  if (std::fscanf(file, "%*s %ld", &pages) != 1) pages = 0;
  std::fclose(file);
  return pages * pageSize();
}

Index untouchedBytes(const void* block, Index bytes) {
  constexpr Index kPagesAtOnce = 4096;
  const Index page = pageSize();
  const std::uintptr_t start = reinterpret_cast<std::uintptr_t>(block) / page * page;
  const Index pages = bytes / page;
  unsigned char states[kPagesAtOnce];
  Index untouched = 0;
  for (Index first = 0; first < pages; first += kPagesAtOnce) {
    const Index count = std::min(kPagesAtOnce, pages - first);
    if (mincore(reinterpret_cast<void*>(start + first * page), count * page, states) != 0) break;
    untouched += std::count_if(states, states + count, [](unsigned char state) { return (state & 1) == 0; });
  }
  return untouched * page;
}

#else

// Other systems page out instead of killing.
Index residentBytes() { return 0; }
Index untouchedBytes(const void*, Index) { return 0; }

#endif

/// False only under a cap that makes allocations fail, such as `ulimit -d`.
bool canMapReserve() {
  void* const trial = mmap(nullptr, kReserve, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (trial == MAP_FAILED) return false;
  munmap(trial, kReserve);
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

    // What has been filled already is part of the resident memory.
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

/// V8 frees dead arrays on another thread, which a large allocation has often just set off.
bool isBeingFreed() {
  const Index before = residentBytes();
#ifdef __GLIBC__
  // The C library holds on to what is freed in the middle of its heaps.
  malloc_trim(0);
#endif
  std::this_thread::sleep_for(std::chrono::milliseconds(10));
  return residentBytes() < before - kLeastClaim;
}

}  // namespace

double limit() {
  static const double machine = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(pageSize());
  const double lowered = loweredLimit;
  return lowered > 0 ? std::min(lowered, machine) : machine;
}

void lowerLimit(double bytes) {
  if (!(bytes > 0)) throw Error(kValue, "expected a positive number of bytes; got ", bytes);
  double unset = 0;
  loweredLimit.compare_exchange_strong(unset, bytes);
}

void claim(const void* block, Index bytes) {
  if (bytes < kLeastClaim) return;
  while (!claims().add(block, bytes)) {
    if (!isBeingFreed()) throw std::bad_alloc();
  }
}

void unclaim(const void* block, Index bytes) noexcept {
  if (bytes >= kLeastClaim) claims().remove(block, bytes);
}

}  // namespace eigenstat::core::memory
