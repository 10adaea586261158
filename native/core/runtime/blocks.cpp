#include "core/runtime/blocks.h"

#include <cstdlib>
#include <mutex>
#include <new>

#include "core/runtime/memory.h"

namespace eigenstat::core::blocks {
namespace {

constexpr Index kMinBytes = 8 << 10;
/// Size classes ("shelves"), each twice the size of the last. Larger blocks use huge pages, which seldom fault.
constexpr int kShelves = 8;
constexpr Index kMaxKeptBytes = 16 << 20;

constexpr Index bytesOn(int shelf) { return kMinBytes << shelf; }

/// The size class for a block of `bytes`, or kShelves if blocks of that size are not cached.
int shelfFor([[maybe_unused]] Index bytes) {
#ifdef EIGENSTAT_ADDRESS_SANITIZER
  // Rounding up and reuse would hide overruns and stale pointers.
  return kShelves;
#else
  if (bytes <= kMinBytes / 2) return kShelves;
  int shelf = 0;
  while (shelf < kShelves && bytesOn(shelf) < bytes) ++shelf;
  return shelf;
#endif
}

class Shelves {
 public:
  /// Null where the shelf is empty.
  void* take(int shelf) {
    const std::lock_guard lock(mutex_);
    Spare* const spare = newest_[shelf];
    if (!spare) return nullptr;
    newest_[shelf] = spare->older;
    keptBytes_ -= bytesOn(shelf);
    return spare;
  }

  /// Caches a freed block. Returns false if the cache is full.
  bool keep(void* block, int shelf) {
    const std::lock_guard lock(mutex_);
    if (keptBytes_ + bytesOn(shelf) > kMaxKeptBytes) return false;
    newest_[shelf] = new (block) Spare{newest_[shelf]};
    keptBytes_ += bytesOn(shelf);
    return true;
  }

 private:
  struct Spare {
    Spare* older;
  };

  std::mutex mutex_;
  Spare* newest_[kShelves] = {};
  Index keptBytes_ = 0;
};

Shelves& shelves() {
  // Never destroyed: the pool's threads may still be working when the process exits.
  static Shelves* const instance = new Shelves;
  return *instance;
}

}  // namespace

void* take(Index bytes) {
  if (const int shelf = shelfFor(bytes); shelf < kShelves) {
    if (void* const spare = shelves().take(shelf)) return spare;
    bytes = bytesOn(shelf);
  }
  memory::checkBeforeAllocating(bytes);
  void* const block = std::malloc(bytes);
  if (!block) throw std::bad_alloc();
  try {
    memory::claim(block, bytes);
  } catch (...) {
    std::free(block);
    throw;
  }
  return block;
}

void release(void* block, Index bytes) noexcept {
  memory::unclaim(block, bytes);
  const int shelf = shelfFor(bytes);
  if (shelf == kShelves || !shelves().keep(block, shelf)) std::free(block);
}

}  // namespace eigenstat::core::blocks
