#include "core/runtime/workspace.h"

#include <sys/mman.h>

#include <algorithm>
#include <limits>
#include <new>

#include "core/runtime/blocks.h"
#include "core/runtime/context.h"

#ifdef EIGENSTAT_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#endif

namespace eigenstat::core {
namespace {

constexpr Index kCacheLine = 64;
constexpr Index kPage = 4 << 10;
constexpr Index kHugePage = 2 << 20;

char* nextBoundary(void* address, Index boundary) {
  return static_cast<char*>(address) +
         -reinterpret_cast<std::uintptr_t>(address) % static_cast<std::uintptr_t>(boundary);
}

// Both are only advice, which an older kernel or another system may lack.

void askForHugePages([[maybe_unused]] char* first, [[maybe_unused]] Index bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes > 0) madvise(first, bytes, MADV_HUGEPAGE);
#endif
}

/// Maps the whole pages of a range in one call, for about half the cost of a fault on each.
void populate([[maybe_unused]] char* first, [[maybe_unused]] char* end) {
#ifdef MADV_POPULATE_WRITE
  char* const start = nextBoundary(first, kPage);
  const Index pages = (end - start) / kPage;
  if (pages <= 0) return;
  // In recycled memory the call would only walk over every page.
  if (unsigned char state = 0; mincore(start + pages / 2 * kPage, kPage, &state) == 0 && (state & 1) != 0) return;
  madvise(start, pages * kPage, MADV_POPULATE_WRITE);
#endif
}

}  // namespace

void prepareToFill(void* block, Index bytes) {
  // A smaller block is mostly recycled memory, for which the call would cost more than filling it.
  constexpr Index kLeastBytes = 512 << 10;
  if (bytes < kLeastBytes) return;
  // Only whole huge pages inside the block, so that no more memory becomes resident than the block holds.
  char* const first = static_cast<char*>(block);
  char* const end = first + bytes;
  char* const huge = std::min(nextBoundary(first, kHugePage), end);
  const Index hugeBytes = (end - huge) / kHugePage * kHugePage;
  askForHugePages(huge, hugeBytes);

  // The small pages at either end can take as long to map as 16 MB of huge ones, so the threads share them out.
  const Context context(pool::threadCount(), nullptr);
  const Index pieces = context.threads() > 1 ? 4 : 1;
  context.parallelFor(2 * pieces, [&](Index task) {
    char* const from = task < pieces ? first : huge + hugeBytes;
    const Index size = (task < pieces ? huge : end) - from;
    populate(from + size * (task % pieces) / pieces, from + size * (task % pieces + 1) / pieces);
  });
}

void Workspace::Release::operator()(void* block) const { blocks::release(block, bytes); }

Workspace::Workspace(Index rowCount, Index colCount) : MatrixView(nullptr, rowCount, colCount) {
  constexpr Index kMostCells = std::numeric_limits<Index>::max() / 16;
  if (colCount > 0 && rowCount > kMostCells / colCount) throw std::bad_alloc();
  const Index bytes = rowCount * colCount * static_cast<Index>(sizeof(double));
  // A large block is nearly all huge pages wherever it starts, so it is not padded to whole ones.
  const bool isLarge = bytes > 8 * kHugePage;
  const Index unit = bytes < kHugePage / 2 || isLarge ? kCacheLine : kHugePage;
  const Index blockBytes = roundUp(bytes, unit) + unit;
  block_ = {blocks::take(blockBytes), Release{blockBytes}};
  char* const first = nextBoundary(block_.get(), unit);
  if (bytes >= kHugePage / 2) {
    char* const huge = nextBoundary(first, kHugePage);
    askForHugePages(huge, (first + roundUp(bytes, unit) - huge) / kHugePage * kHugePage);
  }
#ifdef EIGENSTAT_ADDRESS_SANITIZER
  // The padding would hide overruns.
  ASAN_POISON_MEMORY_REGION(block_.get(), blockBytes);
  ASAN_UNPOISON_MEMORY_REGION(first, bytes);
#endif
  data = reinterpret_cast<double*>(first);
}

}  // namespace eigenstat::core
