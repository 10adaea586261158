#include "core/expressions/operations.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/expressions/rounding.h"

namespace eigenstat::core {
namespace {

constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

/// Takes the sign of the divisor.
double modulo(double x, double y) {
  const double remainder = std::fmod(x, y);
  return remainder != 0 && (remainder < 0) != (y < 0) ? remainder + y : remainder + 0.0;
}

/// Agrees with `modulo` even where x / y rounds up to a whole number.
double quotient(double x, double y) {
  if (x == 0 || !std::isfinite(x / y)) return x / y;
  if (!std::isfinite(y)) return x != 0 && (x < 0) != (y < 0) ? -1 : 0;
  // Adding zero turns −0 into 0.
  return std::round((x - modulo(x, y)) / y) + 0.0;
}

double power(double x, double y) {
  if (y == 2) return x * x;
  // As in R, a negative base needs a whole exponent. C makes exceptions where either is infinite.
  return x < 0 && (std::isinf(y) || y != std::floor(y)) ? kMissing : std::pow(x, y);
}

double logToBase(double x, double base) {
  if (base == 10) return std::log10(x);
  return base == 2 ? std::log2(x) : std::log(x) / std::log(base);
}

/// `result`, unless an operand is missing.
double known(double x, double y, double result) { return std::isunordered(x, y) ? kMissing : result; }

/// The number of leading entries for which `isBefore` holds, by a branchless binary search.
template <class Test>
Index countWhile(ConstVectorView table, const Test& isBefore) {
  if (table.size == 0) return 0;
  Index first = 0;
  for (Index size = table.size; size > 1; size -= size / 2) first += isBefore(table[first + size / 2 - 1]) * (size / 2);
  return first + isBefore(table[first]);
}

double lookUp(double x, ConstVectorView table) {
  return x >= 0 && x < static_cast<double>(table.size) ? table[static_cast<Index>(x)] : kMissing;
}

double match(double x, ConstVectorView table) {
  if (table.size == 0) return kMissing;
  // Levels are often consecutive integers.
  const double guess = x - table[0];
  if (lookUp(guess, table) == x) return static_cast<double>(static_cast<Index>(guess));
  const Index position = countWhile(table, [x](double entry) { return entry < x; });
  return position < table.size && table[position] == x ? static_cast<double>(position) : kMissing;
}

}  // namespace

// clang-format off
void applyUnary(Operation operation, const double* xs, VectorView out) {
  const auto each = [&](auto function) { std::transform(xs, xs + out.size, out.data, function); };
  switch (operation) {
    case Operation::Negate: return each([](double x) { return -x; });
    case Operation::IsMissing: return each([](double x) { return std::isnan(x) ? 1.0 : 0.0; });
    case Operation::IsFinite: return each([](double x) { return std::isfinite(x) ? 1.0 : 0.0; });
    case Operation::Abs: return each([](double x) { return std::abs(x); });
    case Operation::Sign: return each([](double x) { return x > 0 ? 1 : x < 0 ? -1 : x; });
    case Operation::Sqrt: return each([](double x) { return std::sqrt(x); });
    case Operation::Exp: return each([](double x) { return std::exp(x); });
    case Operation::Expm1: return each([](double x) { return std::expm1(x); });
    case Operation::Log: return each([](double x) { return std::log(x); });
    case Operation::Log2: return each([](double x) { return std::log2(x); });
    case Operation::Log10: return each([](double x) { return std::log10(x); });
    case Operation::Log1p: return each([](double x) { return std::log1p(x); });
    case Operation::Floor: return each([](double x) { return std::floor(x); });
    case Operation::Ceiling: return each([](double x) { return std::ceil(x); });
    case Operation::Trunc: return each([](double x) { return std::trunc(x); });
    case Operation::Sin: return each([](double x) { return std::sin(x); });
    case Operation::Cos: return each([](double x) { return std::cos(x); });
    case Operation::Tan: return each([](double x) { return std::tan(x); });
    case Operation::Asin: return each([](double x) { return std::asin(x); });
    case Operation::Acos: return each([](double x) { return std::acos(x); });
    case Operation::Atan: return each([](double x) { return std::atan(x); });
    case Operation::Sinh: return each([](double x) { return std::sinh(x); });
    case Operation::Cosh: return each([](double x) { return std::cosh(x); });
    case Operation::Tanh: return each([](double x) { return std::tanh(x); });
    case Operation::Asinh: return each([](double x) { return std::asinh(x); });
    case Operation::Acosh: return each([](double x) { return std::acosh(x); });
    case Operation::Atanh: return each([](double x) { return std::atanh(x); });
    default: throw Error(kValue, "expected an operation of one operand");
  }
}

void applyBinary(Operation operation, const double* xs, const double* ys, VectorView out) {
  const auto each = [&](auto function) { std::transform(xs, xs + out.size, ys, out.data, function); };
  switch (operation) {
    case Operation::Add: return each([](double x, double y) { return x + y; });
    case Operation::Subtract: return each([](double x, double y) { return x - y; });
    case Operation::Multiply: return each([](double x, double y) { return x * y; });
    case Operation::Divide: return each([](double x, double y) { return x / y; });
    case Operation::Power: return each([](double x, double y) { return power(x, y); });
    case Operation::Modulo: return each(modulo);
    case Operation::Quotient: return each(quotient);
    case Operation::Equal: return each([](double x, double y) { return known(x, y, x == y); });
    case Operation::Unequal: return each([](double x, double y) { return known(x, y, x != y); });
    case Operation::Less: return each([](double x, double y) { return known(x, y, x < y); });
    case Operation::AtMost: return each([](double x, double y) { return known(x, y, x <= y); });
    case Operation::Greater: return each([](double x, double y) { return known(x, y, x > y); });
    case Operation::AtLeast: return each([](double x, double y) { return known(x, y, x >= y); });
    // NA & FALSE is FALSE, and NA | TRUE is TRUE.
    case Operation::And: return each([](double x, double y) { return x == 0 || y == 0 ? 0 : known(x, y, 1); });
    case Operation::Or:
      return each([](double x, double y) { return std::abs(x) > 0 || std::abs(y) > 0 ? 1 : known(x, y, 0); });
    case Operation::Min: return each([](double x, double y) { return known(x, y, std::min(x, y)); });
    case Operation::Max: return each([](double x, double y) { return known(x, y, std::max(x, y)); });
    case Operation::Atan2: return each([](double y, double x) { return std::atan2(y, x); });
    case Operation::LogToBase: return each(logToBase);
    case Operation::Round: return each(roundToPlaces);
    case Operation::Signif: return each(roundToDigits);
    case Operation::TimesOrZero: return each([](double x, double y) { return ((x == 0) | (y == 0)) ? 0 : x * y; });
    default: throw Error(kValue, "expected an operation of two operands");
  }
}
// clang-format on

void choose(const double* test, const double* yes, const double* no, VectorView out) {
  for (Index i = 0; i < out.size; ++i) {
    const double whereTrue = yes[i];
    const double whereFalse = no[i];
    out[i] = known(test[i], 0, test[i] == 0 ? whereFalse : whereTrue);
  }
}

void applyTable(Operation operation, const double* xs, ConstVectorView table, VectorView out) {
  const auto each = [&](auto function) { std::transform(xs, xs + out.size, out.data, function); };
  const auto count = [&](auto precedes) {
    each([&](double x) {
      return known(x, 0, static_cast<double>(countWhile(table, [&](double entry) { return precedes(entry, x); })));
    });
  };
  switch (operation) {
    case Operation::LookUp:
      return each([table](double x) { return lookUp(x, table); });
    case Operation::Match:
      return each([table](double x) { return match(x, table); });
    case Operation::CountBelow:
      return count([](double entry, double x) { return entry < x; });
    case Operation::CountUpTo:
      return count([](double entry, double x) { return entry <= x; });
    default:
      throw Error(kValue, "expected an operation with a table");
  }
}

}  // namespace eigenstat::core
