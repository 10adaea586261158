#include "core/complex/arithmetic.h"

#include <cmath>
#include <complex>

#include "core/array/cell_map.h"
#include "core/array/elementwise.h"
#include "core/complex/interleaved.h"
#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/runtime/platform/old_symbols.h"

namespace eigenstat::core {
namespace {

using Complex = std::complex<double>;

/// A finite number whose exponent has no limit, for the steps of a formula that could overflow or vanish.
class Unbounded {
 public:
  explicit Unbounded(double value, int exponent = 0) {
    fraction_ = std::frexp(value, &exponent_);
    exponent_ = value == 0 ? kOfZero : exponent_ + exponent;
  }

  Unbounded operator*(Unbounded other) const {
    return Unbounded(fraction_ * other.fraction_, exponent_ + other.exponent_);
  }
  Unbounded operator/(Unbounded other) const {
    return Unbounded(fraction_ / other.fraction_, exponent_ - other.exponent_);
  }
  Unbounded operator+(Unbounded other) const {
    const int common = std::max(exponent_, other.exponent_);
    return Unbounded(std::ldexp(fraction_, exponent_ - common) + std::ldexp(other.fraction_, other.exponent_ - common),
                     common);
  }
  Unbounded operator-(Unbounded other) const { return *this + Unbounded(-other.fraction_, other.exponent_); }
  explicit operator double() const { return std::ldexp(fraction_, exponent_); }

 private:
  static constexpr int kOfZero = -100000;

  double fraction_;
  int exponent_;
};

template <class Number>
Complex productIn(Complex x, Complex y) {
  const Number a(x.real()), b(x.imag()), c(y.real()), d(y.imag());
  return {static_cast<double>(a * c - b * d), static_cast<double>(a * d + b * c)};
}

template <class Number>
Complex quotientIn(Complex x, Complex y) {
  const Number a(x.real()), b(x.imag()), c(y.real()), d(y.imag());
  const Number squares = c * c + d * d;
  return {static_cast<double>((a * c + b * d) / squares), static_cast<double>((b * c - a * d) / squares)};
}

bool isFinite(Complex z) { return std::isfinite(z.real()) && std::isfinite(z.imag()); }

/// Whether products of two such parts are far from overflow and underflow.
bool isModerate(Complex z) {
  const auto holds = [](double part) { return std::abs(part) < 1e140 && (std::abs(part) > 1e-140 || part == 0); };
  return holds(z.real()) && holds(z.imag());
}

// Infinities, NaN and division by 0 follow the rules of C's Annex G, which std::complex has.

Complex product(Complex x, Complex y) {
  const Complex plain = productIn<double>(x, y);
  if (isFinite(plain)) return plain;
  return isFinite(x) && isFinite(y) ? productIn<Unbounded>(x, y) : x * y;
}

Complex quotient(Complex x, Complex y) {
  if (y != 0.0 && isModerate(x) && isModerate(y)) return quotientIn<double>(x, y);
  return y != 0.0 && isFinite(x) && isFinite(y) ? quotientIn<Unbounded>(x, y) : x / y;
}

template <Complex (*function)(Complex, Complex)>
void onParts(const Run& run) {
  for (Index i = 0; i < run.size; ++i) {
    const Complex result = function({*run.input(0, i), *run.input(1, i)}, {*run.input(2, i), *run.input(3, i)});
    run.out[0][i] = result.real();
    run.out[1][i] = result.imag();
  }
}

template <bool Conjugate>
void copyParts(const Run& run) {
  for (Index i = 0; i < run.size; ++i) {
    run.out[0][i] = *run.input(0, i);
    run.out[1][i] = Conjugate ? -*run.input(1, i) : *run.input(1, i);
  }
}

void moduli(const Run& run) {
  for (Index i = 0; i < run.size; ++i) {
    const double re = *run.input(0, i);
    const double im = *run.input(1, i);
    const double squares = re * re + im * im;
    run.out[0][i] = isSafeSumOfSquares(squares) ? std::sqrt(squares) : std::hypot(re, im);
  }
}

}  // namespace

void combineComplex(ComplexOperation operation, ComplexOperand a, ComplexOperand b, MatrixView out,
                    const Context& context) {
  const MatrixView re = realParts(out);
  const MatrixView im = imaginaryParts(out);
  const auto partByPart = [&](BinaryOperation real, ConstMatrixView left, ConstMatrixView right) {
    combineCells(real, a.re, b.re, re, context);
    combineCells(real, left, right, im, context);
  };
  const double zeros[] = {0.0, -0.0};
  const ConstMatrixView zero(zeros, 1, 1);
  // Adding −0 changes nothing, not even the sign of a zero.
  const ConstMatrixView nothing(zeros + 1, 1, 1);
  switch (operation) {
    case ComplexOperation::Add:
      return partByPart(BinaryOperation::Add, a.im.value_or(nothing), b.im.value_or(nothing));
    case ComplexOperation::Sub:
      return partByPart(BinaryOperation::Sub, a.im.value_or(nothing), b.im.value_or(zero));
    case ComplexOperation::Mul:
      if (!b.im) return partByPart(BinaryOperation::Mul, a.im.value_or(zero), b.re);
      if (!a.im) return partByPart(BinaryOperation::Mul, a.re, *b.im);
      return mapCells({onParts<product>, 4}, {a.re, *a.im, b.re, *b.im}, {re, im}, context);
    case ComplexOperation::Div:
      if (!b.im) return partByPart(BinaryOperation::Div, a.im.value_or(zero), b.re);
      return mapCells({onParts<quotient>, 8}, {a.re, a.im.value_or(zero), b.re, *b.im}, {re, im}, context);
  }
}

void joinParts(ComplexOperand a, bool conjugate, MatrixView out, const Context& context) {
  const double zero = 0;
  mapCells({conjugate ? copyParts<true> : copyParts<false>}, {a.re, a.im.value_or(ConstMatrixView(&zero, 1, 1))},
           {realParts(out), imaginaryParts(out)}, context);
}

void complexModulus(ConstMatrixView a, MatrixView out, const Context& context) {
  mapCells({moduli, 4}, {realParts(a), imaginaryParts(a)}, {out}, context);
}

void multiplyComplex(ConstMatrixView a, ConstMatrixView b, MatrixView c, const Context& context) {
  // a b = a Re b + i · a Im b, and an interleaved matrix times a real one is a real product.
  expect(c.rows % 2 == 0, "an even number of rows");
  multiply(a, realParts(b), c, context.part(0, 0.5));
  const Workspace turned(c.rows, c.cols);
  multiply(a, imaginaryParts(b), turned, context.part(0.5, 1));
  forEachColumn(c, context, [&](Index j) {
    for (Index i = 0; i < c.rows; i += 2) {
      c(i, j) -= turned(i + 1, j);
      c(i + 1, j) += turned(i, j);
    }
  });
}

}  // namespace eigenstat::core
