#pragma once

#include <algorithm>
#include <optional>
#include <vector>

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

/// Whether the user never sees a struct's arrays, so that they may share a buffer.
template <class Struct>
constexpr bool kIsPrivate = false;

template <class T, class Visit>
void forEachLeaf(const T& value, const Visit& visit) {
  if constexpr (kListsMembers<T>) {
    std::apply([&](const auto&... members) { (forEachLeaf(members, visit), ...); }, T::members(value));
  } else {
    visit(value);
  }
}

/// Packs small arrays into one ArrayBuffer, since creating a buffer takes far longer than filling it.
class ArrayPack {
 public:
  static constexpr std::size_t kMaxBytes = 64 << 10;

  template <class T>
  static std::size_t cellsFor(const std::vector<T>& array) {
    return (array.size() * sizeof(T) + sizeof(double) - 1) / sizeof(double);
  }

  ArrayPack(Napi::Env env, std::size_t cells)
      : buffer_(toTypedArray<double>(env, std::vector<double>(cells)).As<Napi::TypedArray>().ArrayBuffer()) {}

  template <class T>
  Napi::Value add(const std::vector<T>& array) {
    // Node-API checks that the view lies within the buffer.
    auto view = Napi::TypedArrayOf<T>::New(buffer_.Env(), array.size(), buffer_, usedCells_ * sizeof(double));
    std::copy(array.begin(), array.end(), view.Data());
    usedCells_ += cellsFor(array);
    return view;
  }

 private:
  const Napi::ArrayBuffer buffer_;
  std::size_t usedCells_ = 0;
};

/// Absent where each of the struct's arrays needs a buffer of its own.
template <class Struct>
std::optional<ArrayPack> packFor(Napi::Env env, const Struct& value) {
  std::size_t cells = 0;
  forEachLeaf(value, [&](const auto& leaf) {
    if constexpr (!std::is_arithmetic_v<std::decay_t<decltype(leaf)>>) cells += ArrayPack::cellsFor(leaf);
  });
  if (!kIsPrivate<Struct> || cells * sizeof(double) > ArrayPack::kMaxBytes) return std::nullopt;
  return ArrayPack(env, cells);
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
    std::optional<ArrayPack> pack = packFor(env, value);
    std::uint32_t count = 0;
    forEachLeaf(value, [&](const auto& leaf) {
      using Leaf = std::decay_t<decltype(leaf)>;
      if constexpr (std::is_arithmetic_v<Leaf>) {
        list.Set(count++, leaf);
      } else {
        list.Set(count++, pack ? pack->add(leaf) : toTypedArray<typename Leaf::value_type>(env, leaf));
      }
    });
    return list;
  }
};

}  // namespace eigenstat::binding
