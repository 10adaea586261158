#pragma once

// For a file that calls std::hypot, starts a thread or waits on a condition variable. The linker would choose their
// newest versions, which older systems lack; the first versions give the same results.
#include <cstddef>

// A cross build has its own C++ library, and names the version of glibc that it links to.
#if defined(__GLIBC__) && defined(__GLIBCXX__)

#if defined(__x86_64__)
#define EIGENSTAT_FIRST_GLIBC "@GLIBC_2.2.5"
#elif defined(__aarch64__)
#define EIGENSTAT_FIRST_GLIBC "@GLIBC_2.17"
#endif

#ifdef EIGENSTAT_FIRST_GLIBC
__asm__(".symver hypot, hypot" EIGENSTAT_FIRST_GLIBC);
__asm__(".symver pthread_create, pthread_create" EIGENSTAT_FIRST_GLIBC);
__asm__(".symver pthread_attr_setstacksize, pthread_attr_setstacksize" EIGENSTAT_FIRST_GLIBC);
#endif

#define EIGENSTAT_CONDITION_WAIT "_ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE"
__asm__(".symver " EIGENSTAT_CONDITION_WAIT ", " EIGENSTAT_CONDITION_WAIT "@GLIBCXX_3.4.11");

#endif
