#pragma once

#include "binding/converters.h"
#include "binding/typed_arrays.h"

// Structs of numbers and arrays that list their `members` (core/sparse/storage.h). One is read from that many
// arguments, and returned as a flat array of them. JavaScript owns every copy, so nothing waits for a finalizer, which
// would run only when the event loop turns.
namespace eigenstat::binding {

template <class T, class = void>
constexpr bool kListsMembers = false;
template <class T>
inline constexpr bool kListsMembers<T, std::void_t<decltype(T::members(std::declval<T&>()))>> = true;

template <class T>
void appendFlat(Napi::Array list, const T& value) {
  if constexpr (kListsMembers<T>) {
    std::apply([&](const auto&... members) { (appendFlat(list, members), ...); }, T::members(value));
  } else if constexpr (std::is_arithmetic_v<T>) {
    list.Set(list.Length(), value);
  } else {
    list.Set(list.Length(), toTypedArray<typename T::value_type>(list.Env(), value));
  }
}

template <class Struct>
struct Converter<Struct, std::enable_if_t<kListsMembers<Struct>>> {
  static Struct read(Arguments& arguments) {
    Struct value;
    std::apply(
        [&](auto&... members) { ((members = Converter<std::decay_t<decltype(members)>>::read(arguments)), ...); },
        Struct::members(value));
    return value;
  }

  static Napi::Value write(Napi::Env env, const Struct& value) {
    const Napi::Array list = Napi::Array::New(env);
    appendFlat(list, value);
    return list;
  }
};

}  // namespace eigenstat::binding
