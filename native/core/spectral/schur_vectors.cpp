// Back substitution in (T − λ) x = 0: Golub and Van Loan, Matrix Computations, section 7.6. Eigen 3.4.0's own takes a
// 2 × 2 block with a double root for a triangular one, and then gives vectors that are not eigenvectors.
#include "core/spectral/schur_vectors.h"

#include <complex>
#include <tuple>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

using Complex = std::complex<double>;

/// One vector, whose elements above those found so far hold the right-hand side.
class Substitution {
 public:
  /// `im` is empty for a real eigenvalue.
  Substitution(ConstMatrixView t, Complex value, VectorView re, VectorView im)
      : t_(t), value_(value), re_(re), im_(im), leastPivot_(std::max(kEpsilon * std::abs(value), 1e-280)) {}

  void solveFrom(Index k) {
    if (im_.size == 0) {
      accept(k, {1.0});
    } else if (std::abs(t_(k, k + 1)) >= std::abs(t_(k + 1, k))) {
      accept(k, {1.0, -shifted(k, k) / t_(k, k + 1)});
    } else {
      accept(k, {-shifted(k + 1, k + 1) / t_(k + 1, k), 1.0});
    }
    for (Index i = k - 1; i >= 0; --i) {
      if (i > 0 && t_(i, i - 1) != 0) {
        solveBlock(--i);
      } else {
        accept(i, {at(i) / usable(shifted(i, i))});
      }
    }
  }

 private:
  Complex at(Index i) const { return {re_[i], im_.size == 0 ? 0 : im_[i]}; }
  Complex shifted(Index i, Index j) const { return i == j ? t_(i, j) - value_ : t_(i, j); }
  /// A repeated eigenvalue gives a pivot of 0, which is moved by a rounding error.
  Complex usable(Complex pivot) const { return std::abs(pivot) < leastPivot_ ? leastPivot_ : pivot; }

  /// With complete pivoting.
  void solveBlock(Index i) {
    Index row = i;
    Index col = i;
    for (const Index r : {i, i + 1}) {
      for (const Index c : {i, i + 1}) {
        if (std::abs(shifted(r, c)) > std::abs(shifted(row, col))) std::tie(row, col) = std::pair(r, c);
      }
    }
    const Index otherRow = 2 * i + 1 - row;
    const Index otherCol = 2 * i + 1 - col;
    const Complex pivot = usable(shifted(row, col));
    const Complex ratio = shifted(otherRow, col) / pivot;
    const Complex second =
        (at(otherRow) - ratio * at(row)) / usable(shifted(otherRow, otherCol) - ratio * shifted(row, otherCol));
    const Complex first = at(row) / pivot - shifted(row, otherCol) / pivot * second;
    accept(i, {col == i ? first : second, col == i ? second : first});
  }

  /// Stores the elements from `first` on, and takes their columns off the right-hand side.
  void accept(Index first, std::initializer_list<Complex> elements) {
    double largest = 0;
    Index j = first;
    for (const Complex element : elements) {
      largest = std::max(largest, std::abs(element));
      re_[j] = element.real();
      addScaled(-element.real(), t_.col(j).head(first), re_);
      if (im_.size > 0) {
        im_[j] = element.imag();
        addScaled(-element.imag(), t_.col(j).head(first), im_);
      }
      ++j;
    }
    // So that the next division, by however small a pivot, cannot overflow.
    if (largest < 1e8) return;
    for (const VectorView part : {re_, im_}) divideBy(largest, part);
  }

  const ConstMatrixView t_;
  const Complex value_;
  const VectorView re_;
  const VectorView im_;
  const double leastPivot_;
};

}  // namespace

void schurVectors(ConstMatrixView t, ConstVectorView real, ConstVectorView imaginary, MatrixView vectors,
                  const Context& context) {
  fill(vectors, 0);
  context.sizedFor(productWork(t.rows, t.rows, t.rows)).parallelFor(t.rows, [&](Index k) {
    if (imaginary[k] < 0) return;
    Substitution(t, {real[k], imaginary[k]}, vectors.col(k), imaginary[k] > 0 ? vectors.col(k + 1) : VectorView())
        .solveFrom(k);
  });
}

}  // namespace eigenstat::core
