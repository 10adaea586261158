// A tiny addon, built with no special flags, that says which variants this machine can run. Loading a variant to find
// out would end the process with an illegal instruction.
#include <node_api.h>

#include <cstdint>
#include <vector>

#ifdef __x86_64__
#include <cpuid.h>
#endif

namespace {

#ifdef __x86_64__

bool hasAll(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/// The registers that the operating system saves when it switches threads (XCR0). No others may be used.
unsigned savedRegisters() {
  unsigned low, high;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}

#endif

/// Best first. The features are those that scripts/native/targets.mjs turns on.
std::vector<const char*> runnableVariants() {
#if defined(__x86_64__)
  constexpr unsigned kAvxRegisters = 0x06;
  constexpr unsigned kAvx512Registers = 0xe6;
  unsigned basic, extended, unused[3];
  if (!__get_cpuid(1, unused, unused + 1, &basic, unused + 2) ||
      !hasAll(basic, bit_OSXSAVE | bit_AVX | bit_FMA | bit_POPCNT) ||
      !__get_cpuid_count(7, 0, unused, &extended, unused + 1, unused + 2)) {
    return {"baseline"};
  }
  const bool avx2 = hasAll(extended, bit_AVX2) && hasAll(savedRegisters(), kAvxRegisters);
  const bool avx512 = avx2 && hasAll(extended, bit_AVX512F | bit_AVX512DQ | bit_AVX512VL | bit_AVX512BW) &&
                      hasAll(savedRegisters(), kAvx512Registers);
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
