#pragma once

// For a file that calls std::hypot or waits on a condition variable. The linker would choose their newest versions,
// which RHEL 9 and Amazon Linux 2023 lack; the first versions give the same results.
#include <cstddef>

#if defined(__GLIBC__) && defined(__x86_64__)
__asm__(".symver hypot, hypot@GLIBC_2.2.5");
#elif defined(__GLIBC__) && defined(__aarch64__)
__asm__(".symver hypot, hypot@GLIBC_2.17");
#endif

#if defined(__GLIBC__) && defined(__GLIBCXX__)
#define EIGENSTAT_CONDITION_WAIT "_ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE"
__asm__(".symver " EIGENSTAT_CONDITION_WAIT ", " EIGENSTAT_CONDITION_WAIT "@GLIBCXX_3.4.11");
#endif
