#ifdef _WIN32

#define NOMINMAX
#define WIN32_LEAN_AND_MEAN
#include <process.h>
#include <windows.h>

#include <memory>
#include <new>

#include "core/runtime/platform/system.h"

namespace eigenstat::core::platform {
namespace {

struct Start {
  void* (*body)(void*);
  void* argument;
};

unsigned __stdcall runThread(void* given) {
  const std::unique_ptr<const Start> start(static_cast<const Start*>(given));
  start->body(start->argument);
  return 0;
}

}  // namespace

double physicalBytes() {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  GlobalMemoryStatusEx(&status);
  return static_cast<double>(status.ullTotalPhys);
}

void* mapPages(Index bytes) { return VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE); }

void unmapPages(void* pages, Index) { VirtualFree(pages, 0, MEM_RELEASE); }

bool startThread(void* (*body)(void*), void* argument) {
  Start* const start = new (std::nothrow) Start{body, argument};
  if (!start) return false;
  const auto thread =
      _beginthreadex(nullptr, kThreadStackBytes, runThread, start, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
  if (thread == 0) {
    delete start;
    return false;
  }
  CloseHandle(reinterpret_cast<HANDLE>(thread));
  return true;
}

void keepLoaded() {
  HMODULE self;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCWSTR>(&keepLoaded), &self);
}

}  // namespace eigenstat::core::platform

#endif
