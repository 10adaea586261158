#pragma once

#include <array>
#include <optional>
#include <tuple>

#include "binding/arguments.h"

namespace eigenstat::binding {

/// Specialised for each type: `read` converts arguments to a kernel's parameter, and `write` converts its result.
template <class T, class = void>
struct Converter;

template <class T, T (Arguments::*reader)()>
struct ReadBy {
  static T read(Arguments& arguments) { return (arguments.*reader)(); }
};

template <>
struct Converter<core::ConstMatrixView> : ReadBy<core::ConstMatrixView, &Arguments::inputMatrix> {};
template <>
struct Converter<core::MatrixView> : ReadBy<core::MatrixView, &Arguments::outputMatrix> {};
template <>
struct Converter<core::ConstVectorView> : ReadBy<core::ConstVectorView, &Arguments::inputVector> {};
template <>
struct Converter<core::VectorView> : ReadBy<core::VectorView, &Arguments::outputVector> {};
template <>
struct Converter<core::ConstIndexView> : ReadBy<core::ConstIndexView, &Arguments::inputIndices> {};
template <>
struct Converter<core::IndexView> : ReadBy<core::IndexView, &Arguments::outputIndices> {};
template <>
struct Converter<core::Span<const std::uint8_t>> : ReadBy<core::Span<const std::uint8_t>, &Arguments::inputBytes> {};
template <>
struct Converter<core::Span<std::uint8_t>> : ReadBy<core::Span<std::uint8_t>, &Arguments::outputBytes> {};
template <>
struct Converter<bool> : ReadBy<bool, &Arguments::boolean> {
  static Napi::Value write(Napi::Env env, bool value) { return Napi::Boolean::New(env, value); }
};

template <>
struct Converter<double> : ReadBy<double, &Arguments::number> {
  static Napi::Value write(Napi::Env env, double value) { return Napi::Number::New(env, value); }
};

template <>
struct Converter<core::Index> : ReadBy<core::Index, &Arguments::integer> {
  static Napi::Value write(Napi::Env env, core::Index value) { return Napi::Value::From(env, value); }
};

template <class T>
struct Converter<std::optional<T>> {
  static std::optional<T> read(Arguments& arguments) {
    if (arguments.skipAbsent()) return std::nullopt;
    return Converter<T>::read(arguments);
  }
};

/// For a struct whose members are passed one after another.
template <class Struct, class... Members>
struct ReadMembers {
  static Struct read(Arguments& arguments) { return {Converter<Members>::read(arguments)...}; }
};

/// Specialise as an array of the JavaScript names of an enum's values, in their order.
template <class Enum>
constexpr std::nullptr_t kNames = nullptr;

template <>
inline constexpr std::array kNames<core::Triangle>{"lower", "upper"};

template <class Enum>
struct Converter<Enum, std::enable_if_t<std::is_enum_v<Enum>>> {
  static Enum read(Arguments& arguments) {
    const std::string given = arguments.text();
    const auto found = std::find(kNames<Enum>.begin(), kNames<Enum>.end(), given);
    if (found == kNames<Enum>.end()) throw core::Error(core::kValue, "expected a known choice; got ", given);
    return static_cast<Enum>(found - kNames<Enum>.begin());
  }
};

template <class Member>
struct Field {
  constexpr Field(const char* key, Member pointer) : name(key), member(pointer) {}

  const char* name;
  Member member;
};

/// Specialise as a tuple of Fields, for a struct that a kernel returns.
template <class Struct>
constexpr std::nullptr_t kFields = nullptr;

template <class Struct>
struct Converter<Struct, std::enable_if_t<!std::is_null_pointer_v<decltype(kFields<Struct>)>>> {
  static Napi::Value write(Napi::Env env, const Struct& value) {
    Napi::Object object = Napi::Object::New(env);
    std::apply([&](auto... fields) { (object.Set(fields.name, value.*fields.member), ...); }, kFields<Struct>);
    return object;
  }
};

}  // namespace eigenstat::binding
