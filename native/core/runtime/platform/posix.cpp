// What Linux and macOS share.
#ifndef _WIN32

#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/runtime/platform/old_symbols.h"
#include "core/runtime/platform/system.h"

#ifndef __linux__
#include <dlfcn.h>
#endif

namespace eigenstat::core::platform {

double physicalBytes() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

void* mapPages(Index bytes) {
  void* const pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  return pages == MAP_FAILED ? nullptr : pages;
}

void unmapPages(void* pages, Index bytes) { munmap(pages, bytes); }

bool startThread(void* (*body)(void*), void* argument) {
  pthread_attr_t settings;
  if (pthread_attr_init(&settings) != 0) return false;
  pthread_t thread;
  const bool hasStarted = pthread_attr_setstacksize(&settings, kThreadStackBytes) == 0 &&
                          pthread_attr_setdetachstate(&settings, PTHREAD_CREATE_DETACHED) == 0 &&
                          pthread_create(&thread, &settings, body, argument) == 0;
  pthread_attr_destroy(&settings);
  return hasStarted;
}

void keepLoaded() {
  // On Linux the linker's `-z nodelete` does this.
#ifndef __linux__
  Dl_info self;
  if (dladdr(reinterpret_cast<void*>(&keepLoaded), &self) != 0) dlopen(self.dli_fname, RTLD_LAZY | RTLD_NODELETE);
#endif
}

}  // namespace eigenstat::core::platform

#endif
