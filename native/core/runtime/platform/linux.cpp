// Functions that only Linux needs or offers, with no-op versions for other systems.
#include "core/runtime/platform/system.h"

#include <limits>

#ifdef __linux__
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#endif

namespace eigenstat::core::platform {

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

#ifdef __linux__

namespace {

/// MADV_POPULATE_WRITE of Linux 5.14, which the headers of an older C library lack. An older kernel refuses it.
constexpr int kPopulateWrite = 23;

Index pageSize() { return sysconf(_SC_PAGESIZE); }

/// In bytes. `data` is what `ulimit -d` limits, and the main thread's stack.
struct Usage {
  Index mapped = 0;
  Index resident = 0;
  Index data = 0;
};

Usage usage() {
  std::FILE* const file = std::fopen("/proc/self/statm", "re");
  if (!file) return {};
  long mapped = 0, resident = 0, data = 0;
  const bool isRead = std::fscanf(file, "%ld %ld %*s %*s %*s %ld", &mapped, &resident, &data) == 3;
  std::fclose(file);
  return isRead ? Usage{mapped * pageSize(), resident * pageSize(), data * pageSize()} : Usage{};
}

template <class Resource>
double softLimit(Resource resource) {
  rlimit limit;
  const bool isSet = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return isSet ? static_cast<double>(limit.rlim_cur) : kUnlimited;
}

}  // namespace

Index residentBytes() { return usage().resident; }

double bytesBelowUlimit() {
  const double maxData = softLimit(RLIMIT_DATA);
  const double maxMapped = softLimit(RLIMIT_AS);
  if (std::min(maxData, maxMapped) == kUnlimited) return kUnlimited;
  const Usage used = usage();
  return std::min(maxData - static_cast<double>(used.data), maxMapped - static_cast<double>(used.mapped));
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
double bytesBelowUlimit() { return kUnlimited; }
Index untouchedBytes(const void*, Index) { return 0; }
void returnFreedMemory() {}
void askForHugePages(void*, Index) {}
void populate(char*, char*) {}
int currentCpu() { return -1; }
bool leaveCpu(int) { return false; }

#endif

}  // namespace eigenstat::core::platform
