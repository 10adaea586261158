#pragma once

#include <cstdio>
#include <exception>
#include <stdexcept>
#include <string>
#include <type_traits>

namespace eigenstat::core {

/// A fault in the input, under one of the public error codes. In the message, `$a` stands for the name by which the
/// caller knows the kernel's main operand.
class Error : public std::runtime_error {
 public:
  template <class... Parts>
  Error(const char* code, const Parts&... parts)
      : std::runtime_error((std::string() + ... + text(parts))), code_(code) {}

  const char* code() const { return code_; }

 private:
  template <class Part>
  static std::string text(const Part& part) {
    if constexpr (std::is_integral_v<Part>) {
      return std::to_string(part);
    } else if constexpr (std::is_floating_point_v<Part>) {
      if (part != part) return "NaN";
      if (part - part != 0) return part > 0 ? "Infinity" : "-Infinity";
      char digits[32];
      std::snprintf(digits, sizeof digits, "%.10g", part);
      return digits;
    } else {
      return part;
    }
  }

  const char* code_;
};

inline constexpr const char* kType = "ERR_TYPE";
inline constexpr const char* kShape = "ERR_SHAPE";
inline constexpr const char* kValue = "ERR_VALUE";
inline constexpr const char* kNotFinite = "ERR_NOT_FINITE";
inline constexpr const char* kTooLarge = "ERR_TOO_LARGE";
inline constexpr const char* kSingular = "ERR_SINGULAR";
inline constexpr const char* kNotSymmetric = "ERR_NOT_SYMMETRIC";
inline constexpr const char* kNotPositiveDefinite = "ERR_NOT_POSITIVE_DEFINITE";
inline constexpr const char* kNoConvergence = "ERR_NO_CONVERGENCE";

/// Unwinds a kernel whose caller no longer wants the result.
struct Cancelled : std::exception {};

}  // namespace eigenstat::core
