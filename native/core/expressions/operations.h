#pragma once

#include "core/runtime/views.h"

// The operations that a formula can apply to a run of rows, by R's rules: NaN is missing, and a logical is 0, 1 or NaN.
namespace eigenstat::core {

/// In the order of OPERATIONS in lib/native/expression-kernels.ts.
// clang-format off
enum class Operation : std::int32_t {
  Constant, Load, Store, Inspect,
  // With one operand.
  Negate, IsMissing, IsFinite, Abs, Sign, Sqrt, Exp, Expm1, Log, Log2, Log10, Log1p, Floor, Ceiling, Trunc,
  Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
  // With two operands.
  Add, Subtract, Multiply, Divide, Power, Modulo, Quotient,
  Equal, Unequal, Less, AtMost, Greater, AtLeast, And, Or, Min, Max, Atan2, LogToBase, Round, Signif,
  TimesOrZero,
  // With three operands.
  Choose,
  // With one operand and a table.
  LookUp, Match, CountBelow, CountUpTo,
  // With one operand and a table, and several results.
  Polynomials, BSplines, NaturalSplines,
};
// clang-format on

void applyUnary(Operation operation, const double* x, VectorView out);

void applyBinary(Operation operation, const double* x, const double* y, VectorView out);

/// R's ifelse. The result is missing where `test` is.
void choose(const double* test, const double* yes, const double* no, VectorView out);

/// LookUp gives table[x]. The others search an ascending table: Match for the position of x, and the counts for how
/// many entries are less than x, or no greater. The result is missing where x is, or where there is no such entry.
void applyTable(Operation operation, const double* x, ConstVectorView table, VectorView out);

}  // namespace eigenstat::core
