#pragma once

#include <napi.h>

#include <cstdint>
#include <cstring>
#include <new>
#include <type_traits>

#include "core/runtime/memory.h"
#include "core/runtime/workspace.h"

namespace eigenstat::binding {

/// The bytes of plain records, as a typed array of `Element`. It is allocated by JavaScript's own constructor, which
/// throws where Node-API would abort the process. Throws std::bad_alloc.
template <class Element, class Records>
Napi::Value toTypedArray(Napi::Env env, const Records& records) {
  constexpr bool isDouble = std::is_same_v<Element, double>;
  constexpr bool isByte = std::is_same_v<Element, std::uint8_t>;
  constexpr const char* name = isDouble ? "Float64Array" : isByte ? "Uint8Array" : "Int32Array";
  constexpr napi_typedarray_type wanted = isDouble ? napi_float64_array : isByte ? napi_uint8_array : napi_int32_array;
  const std::size_t bytes = records.size() * sizeof(typename Records::value_type);
  Napi::Value array;
  try {
    array = env.Global().Get(name).As<Napi::Function>().New({Napi::Value::From(env, bytes / sizeof(Element))});
  } catch (const Napi::Error&) {
    throw std::bad_alloc();
  }
  napi_typedarray_type type;
  std::size_t length;
  void* data;
  if (napi_get_typedarray_info(env, array, &type, &length, &data, nullptr, nullptr) != napi_ok || type != wanted ||
      length * sizeof(Element) != bytes) {
    throw core::Error(core::kType, "expected the global ", name, " to be JavaScript's own");
  }
  const core::memory::Claim claim = core::memory::scopedClaim(data, static_cast<core::Index>(bytes));
  core::prepareToFill(data, static_cast<core::Index>(bytes));
  if (bytes > 0) std::memcpy(data, records.data(), bytes);
  return array;
}

}  // namespace eigenstat::binding
