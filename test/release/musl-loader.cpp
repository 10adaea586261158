// Loads binaries as Node would, with every symbol bound at once, and prints the variants that the probe gives.
#include <dlfcn.h>

#include <cstdio>

// The probe calls these four. The test supplies the rest of Node-API as functions that nothing calls.
extern "C" {
int napi_create_array() { return 0; }
int napi_set_element() { return 0; }
int napi_set_named_property() { return 0; }
int napi_create_string_utf8(void*, const char* text) { return std::puts(text) < 0; }
}

/// The first argument is the probe.
int main(int count, char** paths) {
  for (int k = 1; k < count; ++k) {
    void* const binary = dlopen(paths[k], RTLD_NOW);
    void* const entry = binary ? dlsym(binary, "napi_register_module_v1") : nullptr;
    if (!entry) {
      std::fprintf(stderr, "%s\n", dlerror());
      return 1;
    }
    if (k == 1) reinterpret_cast<void* (*)(void*, void*)>(entry)(nullptr, nullptr);
  }
}
