// Functions that only Linux needs or offers, with no-op versions for other systems.
#include "core/runtime/platform/system.h"

#ifdef __linux__
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#endif

namespace eigenstat::core::platform {

#ifdef __linux__

namespace {

/// MADV_POPULATE_WRITE of Linux 5.14, which the headers of an older C library lack. An older kernel refuses it.
constexpr int kPopulateWrite = 23;

Index pageSize() { return sysconf(_SC_PAGESIZE); }

}  // namespace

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

void returnFreedMemory() {
#ifdef __GLIBC__
  // glibc holds on to what is freed in the middle of its heaps.
  malloc_trim(0);
#endif
}

void askForHugePages(void* first, Index bytes) {
  if (bytes > 0) madvise(first, bytes, MADV_HUGEPAGE);
}

void populate(char* first, char* end) {
  const Index page = pageSize();
  char* const start = first + -reinterpret_cast<std::uintptr_t>(first) % static_cast<std::uintptr_t>(page);
  const Index pages = (end - start) / page;
  if (pages <= 0) return;
  // Skip a range whose middle page is resident: it is recycled memory, and the call would only waste time.
  if (unsigned char state = 0; mincore(start + pages / 2 * page, page, &state) == 0 && (state & 1) != 0) return;
  madvise(start, pages * page, kPopulateWrite);
}

int currentCpu() { return sched_getcpu(); }

bool leaveCpu(int cpu) {
  if (cpu < 0 || cpu != currentCpu()) return false;
  // A seccomp filter, as in a hardened service, may kill a process that sets its CPU affinity.
  if (prctl(PR_GET_SECCOMP) != 0) return false;
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return false;
  cpu_set_t others = allowed;
  CPU_CLR(cpu, &others);
  return sched_setaffinity(0, sizeof others, &others) == 0 && sched_setaffinity(0, sizeof allowed, &allowed) == 0;
}

#else

Index residentBytes() { return 0; }
Index untouchedBytes(const void*, Index) { return 0; }
void returnFreedMemory() {}
void askForHugePages(void*, Index) {}
void populate(char*, char*) {}
int currentCpu() { return -1; }
bool leaveCpu(int) { return false; }

#endif

}  // namespace eigenstat::core::platform
