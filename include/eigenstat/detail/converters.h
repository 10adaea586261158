// For each supported type: its description, how an argument becomes one, and how one becomes a result.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <limits>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>

#include "registry.h"

namespace eigenstat::detail {

template <class T>
constexpr bool kNever = false;

template <class T, class = void>
struct Converter {
  static_assert(kNever<T>,
                "eigenstat: expected an Eigen Matrix or Array of double, a Ref or Map of one, a number, bool or "
                "std::string; or, as a result, void or a struct with EIGENSTAT_FIELDS. An Eigen expression is none of "
                "these: declare the result's type in place of auto.");
};

inline std::string field(const char* name, long long value) {
  return ",\"" + std::string(name) + "\":" + std::to_string(value);
}

inline std::string flag(const char* name, bool value) {
  return ",\"" + std::string(name) + (value ? "\":true" : "\":false");
}

inline std::string kind(const char* name, const std::string& fields = "") {
  return "{\"kind\":\"" + std::string(name) + "\"" + fields + "}";
}

template <>
struct Converter<void> {
  static std::string describe() { return kind("void"); }
};

template <>
struct Converter<bool> {
  static std::string describe() { return kind("boolean"); }
  static bool read(Arguments& arguments) { return arguments.number() != 0; }
  static void write(bool value, Outputs& outputs) { outputs.emplace_back(value ? 1.0 : 0.0); }
};

template <>
struct Converter<std::string> {
  static std::string describe() { return kind("string"); }
  static std::string read(Arguments& arguments) { return arguments.text(); }
  static void write(std::string value, Outputs& outputs) { outputs.emplace_back(std::move(value)); }
};

template <class T>
struct Converter<T, std::enable_if_t<std::is_floating_point_v<T>>> {
  static std::string describe() { return kind("number"); }
  static T read(Arguments& arguments) { return static_cast<T>(arguments.number()); }
  static void write(T value, Outputs& outputs) { outputs.emplace_back(static_cast<double>(value)); }
};

template <class T>
struct Converter<T, std::enable_if_t<std::is_integral_v<T> && !std::is_same_v<T, bool> && sizeof(T) <= 8>> {
  static constexpr long long kMin = std::max<long long>(std::numeric_limits<T>::min(), -kLargestInteger);
  static constexpr long long kMax = std::min<unsigned long long>(std::numeric_limits<T>::max(), kLargestInteger);

  static std::string describe() { return kind("integer", field("least", kMin) + field("most", kMax)); }
  static T read(Arguments& arguments) { return static_cast<T>(arguments.integer(kMin, kMax)); }
  static void write(T value, Outputs& outputs) {
    if (value < static_cast<T>(kMin) || value > static_cast<T>(kMax)) {
      throw std::range_error("expected an integer result that a number holds exactly; got " + std::to_string(value));
    }
    outputs.emplace_back(static_cast<double>(value));
  }
};

/// A view of the caller's memory. `Target` is const where it is only read.
template <class Target, int Alignment, class Stride>
struct ViewConverter {
  using View = Eigen::Map<Target, Eigen::Unaligned, Stride>;
  static constexpr int kInner = Stride::InnerStrideAtCompileTime;
  static constexpr int kOuter = Stride::OuterStrideAtCompileTime;
  static constexpr bool kAnyInner = kInner == Eigen::Dynamic;
  static constexpr bool kAnyOuter = kOuter == Eigen::Dynamic;

  static_assert(std::is_same_v<typename Target::Scalar, double>,
                "eigenstat: expected a matrix of double. Convert with .cast<double>().");
  static_assert(Alignment == Eigen::Unaligned, "eigenstat: a JavaScript array is aligned to 8 bytes only.");
  static_assert((kAnyInner || kInner <= 1) && (kAnyOuter || kOuter == 0),
                "eigenstat: expected each stride to be the default or Eigen::Dynamic.");

  static std::string describe() {
    return kind(Target::IsVectorAtCompileTime ? "vector" : "matrix",
                field("rows", Target::RowsAtCompileTime) + field("cols", Target::ColsAtCompileTime) +
                    flag("isRowMajor", Target::IsRowMajor) + flag("isWritable", !std::is_const_v<Target>) +
                    flag("anyInnerStride", kAnyInner) + flag("anyOuterStride", kAnyOuter));
  }

  static View read(Arguments& arguments) {
    const Lines lines = arguments.lines(kAnyInner, kAnyOuter);
    if (Target::IsRowMajor) return View(lines.data, lines.count, lines.length, strideOf(lines));
    return View(lines.data, lines.length, lines.count, strideOf(lines));
  }

  template <class T>
  static void write(const T&, Outputs&) {
    static_assert(kNever<T>, "eigenstat: a Ref or Map may outlive its data. Return a Matrix or an Array.");
  }

 private:
  static Stride strideOf([[maybe_unused]] const Lines& lines) {
    if constexpr (!kAnyInner && !kAnyOuter) {
      return Stride();
    } else if constexpr (std::is_constructible_v<Stride, Eigen::Index, Eigen::Index>) {
      return Stride(kAnyOuter ? lines.outerStride : kOuter, kAnyInner ? lines.innerStride : kInner);
    } else {
      return Stride(kAnyOuter ? lines.outerStride : lines.innerStride);
    }
  }
};

template <class Target, int Alignment, class Stride>
struct Converter<Eigen::Ref<Target, Alignment, Stride>> : ViewConverter<Target, Alignment, Stride> {};

template <class Target, int Alignment, class Stride>
struct Converter<Eigen::Map<Target, Alignment, Stride>> : ViewConverter<Target, Alignment, Stride> {};

/// A Matrix or an Array, which owns its cells.
template <class T>
struct Converter<T, std::enable_if_t<std::is_base_of_v<Eigen::PlainObjectBase<T>, T>>>
    : ViewConverter<const T, Eigen::Unaligned, Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>> {
  static void write(T value, Outputs& outputs) {
    using ColumnMajor = std::conditional_t<T::IsRowMajor && !T::IsVectorAtCompileTime, Eigen::MatrixXd, T>;
    const auto owner = std::make_shared<ColumnMajor>(std::move(value));
    outputs.emplace_back(Cells{owner, owner->data(), owner->rows(), owner->cols()});
  }
};

template <class T>
struct Converter<T, std::void_t<decltype(T::kEigenstatFields)>> {
  template <class... Members>
  static std::string describeMembers(std::tuple<Members&...>*) {
    std::string types = (... + ("," + Converter<std::decay_t<Members>>::describe()));
    return types.erase(0, 1);
  }

  static std::string describe() {
    using Members = decltype(std::declval<T&>().eigenstatFields());
    const std::string types = describeMembers(static_cast<Members*>(nullptr));
    return kind("object", ",\"names\":\"" + std::string(T::kEigenstatFields) + "\",\"types\":[" + types + "]");
  }

  template <class Source>
  static T read(Source&) {
    static_assert(kNever<Source>, "eigenstat: a struct can be a result, but not a parameter.");
  }

  static void write(T value, Outputs& outputs) {
    const auto writeMember = [&](auto& member) {
      Converter<std::decay_t<decltype(member)>>::write(std::move(member), outputs);
    };
    std::apply([&](auto&... members) { (writeMember(members), ...); }, value.eigenstatFields());
  }
};

}  // namespace eigenstat::detail
