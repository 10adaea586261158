// A tiny addon, built with no special flags, that says which variants this machine can run. Loading a variant to find
// out would end the process with an illegal instruction.
#include <node_api.h>

#include <cstdint>
#include <vector>

namespace {

/// Best first. The features are those that scripts/native/targets.mjs turns on.
std::vector<const char*> runnableVariants() {
#if defined(__x86_64__)
  // The builtin reports a feature only where the operating system also saves its registers (XCR0).
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
  if (avx512) return {"avx512", "avx2", "baseline"};
  if (avx2) return {"avx2", "baseline"};
  return {"baseline"};
#elif defined(__aarch64__)
  return {"neon"};
#else
  return {"baseline"};
#endif
}

}  // namespace

NAPI_MODULE_INIT() {
  napi_value variants;
  if (napi_create_array(env, &variants) != napi_ok) return nullptr;
  std::uint32_t index = 0;
  for (const char* variant : runnableVariants()) {
    napi_value name;
    if (napi_create_string_utf8(env, variant, NAPI_AUTO_LENGTH, &name) != napi_ok) return nullptr;
    if (napi_set_element(env, variants, index++, name) != napi_ok) return nullptr;
  }
  return napi_set_named_property(env, exports, "variants", variants) == napi_ok ? exports : nullptr;
}
