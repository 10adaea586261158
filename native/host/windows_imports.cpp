// Linked into each Windows binary in place of an import library. One of those would name node.exe, and so crash under
// Electron, Bun or a renamed Node. Here each function of Node-API jumps to the one in the program that is running.
#include <windows.h>

namespace {

FARPROC findInHost(const char* name) {
  // A program that embeds Node may hold it as a library.
  const HMODULE embedded = GetModuleHandleW(L"libnode.dll");
  return GetProcAddress(embedded ? embedded : GetModuleHandleW(nullptr), name);
}

}  // namespace

#define EIGENSTAT_IMPORT(name)                                         \
  extern "C" {                                                         \
  [[gnu::used]] FARPROC host_##name = findInHost(#name);               \
  [[gnu::naked]] void name() { __asm__("jmp *host_" #name "(%rip)"); } \
  }

// scripts/cross/compile.mjs defines this, as EIGENSTAT_IMPORT of each function.
EIGENSTAT_IMPORTS
