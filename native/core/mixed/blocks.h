#pragma once

#include <cmath>
#include <type_traits>

#include "core/runtime/context.h"

// Arithmetic on the small column-major squares that each level has. `Width` is an Index, or a constant that unrolls.
namespace eigenstat::core::mixed {

/// Calls run(width), with a constant for the usual widths.
template <class Run>
void withWidth(Index width, const Run& run) {
  if (width == 1) return run(std::integral_constant<Index, 1>{});
  if (width == 2) return run(std::integral_constant<Index, 2>{});
  run(width);
}

/// Runs task(first, end) over [0, total), in pieces that depend on nothing else.
template <class Task>
void forPieces(Index total, double work, const Context& context, const Task& task) {
  constexpr double kMaxPieces = 64;
  constexpr double kMinWork = 5e4;
  const auto pieces = static_cast<Index>(std::clamp(work / kMinWork, 1.0, kMaxPieces));
  context.quiet().sizedFor(4 * work).parallelRanges(total, std::max<Index>(ceilDiv(total, pieces), 1),
                                                    [&](Index first, Index count) { task(first, first + count); });
}

template <class Width>
double dotOf(Width k, const double* a, const double* b) {
  double sum = a[0] * b[0];
  for (Index i = 1; i < k; ++i) sum += a[i] * b[i];
  return sum;
}

/// y += factor · x, where the two do not overlap.
template <class Width>
void addMultiple(Width k, double factor, const double* __restrict x, double* __restrict y) {
  for (Index i = 0; i < k; ++i) y[i] += factor * x[i];
}

/// c = a b, for a `rows` × k matrix a.
template <class Rows, class Width>
void multiplyBlocks(Rows rows, Width k, const double* a, const double* b, double* __restrict c) {
  for (Index j = 0; j < k; ++j) {
    for (Index i = 0; i < rows; ++i) c[j * rows + i] = a[i] * b[j * k];
    for (Index m = 1; m < k; ++m) addMultiple(rows, b[j * k + m], a + m * rows, c + j * rows);
  }
}

/// c = aᵀ b
template <class Width>
void crossBlocks(Width k, const double* a, const double* b, double* c) {
  for (Index j = 0; j < k; ++j) {
    for (Index i = 0; i < k; ++i) c[j * k + i] = dotOf(k, a + i * k, b + j * k);
  }
}

/// Overwrites a symmetric block's lower triangle with the L of L D Lᵀ, and its diagonal with D⁻¹. Gives the log of its
/// determinant; NaN unless it is positive definite.
template <class Width>
double factorBlock(Width k, double* a) {
  double logarithm = 0;
  for (Index p = 0; p < k; ++p) {
    double* const column = a + p * k;
    logarithm += column[p] > 0 ? std::log(column[p]) : std::nan("");
    column[p] = 1 / column[p];
    for (Index j = p + 1; j < k; ++j) {
      addMultiple(k - j, -column[j] * column[p], column + j, a + j * k + j);
      column[j] *= column[p];
    }
  }
  return logarithm;
}

/// Solves for each row of the `rows` × k matrix x. A product with the block's inverse would lose twice the digits,
/// where a level has fewer rows than effects.
template <class Rows, class Width>
void solveBlock(Rows rows, Width k, const double* factor, double* x) {
  for (Index j = 0; j < k; ++j) {
    for (Index i = j + 1; i < k; ++i) addMultiple(rows, -factor[j * k + i], x + j * rows, x + i * rows);
  }
  for (Index j = k - 1; j >= 0; --j) {
    const double inversePivot = factor[j * k + j];
    for (Index i = 0; i < rows; ++i) x[j * rows + i] *= inversePivot;
    for (Index i = j + 1; i < k; ++i) addMultiple(rows, -factor[j * k + i], x + i * rows, x + j * rows);
  }
}

inline Vector productOf(Index k, const Vector& a, const Vector& b) {
  Vector c(k * k);
  multiplyBlocks(k, k, a.data(), b.data(), c.data());
  return c;
}

inline Vector transposeOf(Index k, const Vector& a) {
  Vector transposed(k * k);
  for (Index j = 0; j < k; ++j) {
    for (Index i = 0; i < k; ++i) transposed[i * k + j] = a[j * k + i];
  }
  return transposed;
}

/// aᵀ b a
inline Vector congruenceOf(Index k, const Vector& a, const Vector& b) {
  return productOf(k, transposeOf(k, a), productOf(k, b, a));
}

inline Vector diagonalBlock(Index k, double value) {
  Vector block(k * k);
  for (Index j = 0; j < k; ++j) block[j * k + j] = value;
  return block;
}

/// A sum of many terms whose rounding does not grow with their number, after Kahan.
class CompensatedSum {
 public:
  void add(double term) {
    const double corrected = term - lost_;
    const double sum = sum_ + corrected;
    lost_ = (sum - sum_) - corrected;
    sum_ = sum;
  }
  double value() const { return sum_; }

 private:
  double sum_ = 0;
  double lost_ = 0;
};

}  // namespace eigenstat::core::mixed
