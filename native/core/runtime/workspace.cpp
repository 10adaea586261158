#include "core/runtime/workspace.h"

#include <sys/mman.h>

#include <limits>
#include <new>

namespace eigenstat::core {
namespace {

constexpr Index kCacheLine = 64;
constexpr Index kHugePage = 2 << 20;

Index bytesToBoundary(const void* address, Index boundary) {
  return static_cast<Index>(-reinterpret_cast<std::uintptr_t>(address) % static_cast<std::uintptr_t>(boundary));
}

}  // namespace

void adviseHugePages([[maybe_unused]] void* first, Index bytes) {
  if (bytes < 2 * kHugePage) return;
#ifdef MADV_HUGEPAGE
  // Only whole huge pages inside the block, so that no more memory becomes resident than the block holds.
  const Index lead = bytesToBoundary(first, kHugePage);
  madvise(static_cast<char*>(first) + lead, (bytes - lead) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

Workspace::Workspace(Index rowCount, Index colCount) : MatrixView(nullptr, rowCount, colCount) {
  constexpr Index kMostCells = std::numeric_limits<Index>::max() / 16;
  if (colCount > 0 && rowCount > kMostCells / colCount) throw std::bad_alloc();
  const Index bytes = rowCount * colCount * static_cast<Index>(sizeof(double));
  block_.reset(std::malloc(bytes + kCacheLine));
  if (!block_) throw std::bad_alloc();
  data = reinterpret_cast<double*>(static_cast<char*>(block_.get()) + bytesToBoundary(block_.get(), kCacheLine));
  adviseHugePages(data, bytes);
}

}  // namespace eigenstat::core
