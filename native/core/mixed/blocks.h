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

/// Inverts a symmetric block in place, by sweeps. Gives the log of its determinant; NaN unless it is positive definite.
template <class Width>
double invertBlock(Width k, double* a) {
  double logarithm = 0;
  for (Index p = 0; p < k; ++p) {
    const double pivot = a[p * k + p];
    logarithm += pivot > 0 ? std::log(pivot) : std::nan("");
    const double inverse = 1 / pivot;
    a[p * k + p] = 1;
    for (Index i = 0; i < k; ++i) a[p * k + i] *= inverse;
    for (Index j = 0; j < k; ++j) {
      if (j == p) continue;
      const double factor = a[j * k + p];
      a[j * k + p] = 0;
      addMultiple(k, -factor, a + p * k, a + j * k);
    }
  }
  return logarithm;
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
