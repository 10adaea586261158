// What passes between the user's sources, which know Eigen, and module.cpp, which knows Node-API.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

namespace eigenstat::detail {

/// Every integer up to this is a JavaScript number.
constexpr long long kLargestInteger = (1LL << 53) - 1;

/// A Float64Array of the caller's.
struct Span {
  double* data;
  std::size_t length;
};

/// A matrix arrives as a Span and five numbers; anything else as one value.
using Input = std::variant<double, std::string, Span>;

/// A matrix in lines, which are its columns, or its rows where its type is row-major.
struct Lines {
  double* data;
  std::ptrdiff_t length, count, innerStride, outerStride;
};

inline void require(bool holds) {
  if (!holds) throw std::invalid_argument("expected arguments that fit the signature and still have their data");
}

/// A call's arguments, taken in turn. JavaScript has checked them; what guards memory is checked again.
class Arguments {
 public:
  explicit Arguments(std::vector<Input> inputs) : inputs_(std::move(inputs)) {}

  double number() { return next<double>(); }
  std::string text() { return std::move(next<std::string>()); }

  long long integer(long long least, long long most) {
    const double value = number();
    require(value >= double(least) && value <= double(most) && value == std::floor(value));
    return static_cast<long long>(value);
  }

  Lines lines(bool anyInnerStride, bool anyOuterStride) {
    const Span span = next<Span>();
    const auto size = [&](long long least) { return std::ptrdiff_t(integer(least, kLargestInteger)); };
    const std::ptrdiff_t offset = size(0), length = size(0), count = size(0), inner = size(1), outer = size(1);
    if (length == 0 || count == 0) return {span.data, length, count, 1, length};
    // Check the bounds in doubles, which cannot overflow and are exact up to any array's length.
    require((anyInnerStride || inner == 1) && (anyOuterStride || double(outer) == double(inner) * double(length)));
    const double last = double(offset) + double(length - 1) * double(inner) + double(count - 1) * double(outer);
    require(last < double(span.length));
    return {span.data + offset, length, count, inner, outer};
  }

 private:
  template <class T>
  T& next() {
    T* const value = position_ < inputs_.size() ? std::get_if<T>(&inputs_[position_++]) : nullptr;
    require(value != nullptr);
    return *value;
  }

  std::vector<Input> inputs_;
  std::size_t position_ = 0;
};

/// A column-major result, and the object that owns it.
struct Cells {
  std::shared_ptr<const void> owner;
  const double* data;
  std::ptrdiff_t rows, cols;
};

/// A result, with its structs flattened.
using Outputs = std::vector<std::variant<double, std::string, Cells>>;

struct Function {
  /// The text of the registration line: the function's name, and its parameters'.
  std::string names;
  /// JSON, as lib/addon/signature.ts declares it: the result's type, and then the parameters'.
  std::string types;
  std::function<Outputs(Arguments&)> call;
};

void add(Function function);

}  // namespace eigenstat::detail
