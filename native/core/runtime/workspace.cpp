#include "core/runtime/workspace.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <new>

#include "core/runtime/blocks.h"
#include "core/runtime/context.h"
#include "core/runtime/platform/system.h"

#ifdef EIGENSTAT_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#endif

namespace eigenstat::core {
namespace {

constexpr Index kCacheLine = 64;
constexpr Index kHugePage = 2 << 20;

char* nextBoundary(void* address, Index boundary) {
  return static_cast<char*>(address) +
         -reinterpret_cast<std::uintptr_t>(address) % static_cast<std::uintptr_t>(boundary);
}

}  // namespace

void prepareToFill(void* block, Index bytes) {
  // A smaller block is mostly recycled memory, for which the call would cost more than filling it.
  constexpr Index kMinBytes = 512 << 10;
  if (bytes < kMinBytes) return;
  // Only whole huge pages inside the block, so that no more memory becomes resident than the block holds.
  char* const first = static_cast<char*>(block);
  char* const end = first + bytes;
  char* const huge = std::min(nextBoundary(first, kHugePage), end);
  const Index hugeBytes = (end - huge) / kHugePage * kHugePage;
  platform::askForHugePages(huge, hugeBytes);

  // Mapping the small pages at either end can take as long as 16 MB of huge pages, so it is done in parallel.
  const Context context(pool::threadCount(), nullptr);
  const Index pieces = context.threads() > 1 ? 4 : 1;
  context.parallelFor(2 * pieces, [&](Index task) {
    char* const from = task < pieces ? first : huge + hugeBytes;
    const Index size = (task < pieces ? huge : end) - from;
    platform::populate(from + size * (task % pieces) / pieces, from + size * (task % pieces + 1) / pieces);
  });
}

void Workspace::Release::operator()(void* block) const { blocks::release(block, bytes); }

Workspace::Workspace(Index rowCount, Index colCount) : MatrixView(nullptr, rowCount, colCount) {
  constexpr Index kMaxCells = std::numeric_limits<Index>::max() / 16;
  if (colCount > 0 && rowCount > kMaxCells / colCount) throw std::bad_alloc();
  const Index bytes = rowCount * colCount * static_cast<Index>(sizeof(double));
  // A large block is nearly all huge pages wherever it starts, so it is not padded to whole ones.
  const bool isLarge = bytes > 8 * kHugePage;
  const Index unit = bytes < kHugePage / 2 || isLarge ? kCacheLine : kHugePage;
  const Index blockBytes = roundUp(bytes, unit) + unit;
  block_ = {blocks::take(blockBytes), Release{blockBytes}};
  char* const first = nextBoundary(block_.get(), unit);
  if (bytes >= kHugePage / 2) {
    char* const huge = nextBoundary(first, kHugePage);
    platform::askForHugePages(huge, (first + roundUp(bytes, unit) - huge) / kHugePage * kHugePage);
  }
#ifdef EIGENSTAT_ADDRESS_SANITIZER
  // The padding would hide overruns.
  ASAN_POISON_MEMORY_REGION(block_.get(), blockBytes);
  ASAN_UNPOISON_MEMORY_REGION(first, bytes);
#endif
  data = reinterpret_cast<double*>(first);
}

}  // namespace eigenstat::core
