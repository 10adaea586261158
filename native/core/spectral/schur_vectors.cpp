// Back substitution in (T − λ) x = 0: Golub and Van Loan, Matrix Computations, section 7.6. A group of vectors goes
// up T a band of rows at a time, so that all but the band's own triangle is a matrix product.
#include "core/spectral/schur_vectors.h"

#include <complex>
#include <tuple>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

using Complex = std::complex<double>;

/// The vectors in a group, and the rows in a band. An edge that would split a 2 × 2 block moves by one.
constexpr Index kBand = 48;

/// Within a factor of √2 of the modulus, and far cheaper.
double magnitude(Complex z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// One vector, in the band of rows from `top`. Its elements there that are not yet found hold the right-hand side.
class Substitution {
 public:
  /// `im` is empty for a real eigenvalue.
  Substitution(ConstMatrixView t, Index top, Complex value, VectorView re, VectorView im)
      : t_(t), top_(top), value_(value), re_(re), im_(im), minPivot_(std::max(kEpsilon * magnitude(value), 1e-280)) {}

  /// Chooses the elements of the eigenvalue's own block, which is at k.
  void start(Index k) {
    if (im_.size == 0) {
      accept(k, {1.0});
    } else if (std::abs(t_(k, k + 1)) >= std::abs(t_(k + 1, k))) {
      accept(k, {1.0, -shifted(k, k) / t_(k, k + 1)});
    } else {
      accept(k, {-shifted(k + 1, k + 1) / t_(k + 1, k), 1.0});
    }
  }

  void solveBefore(Index end) {
    for (Index i = end - 1; i >= top_; --i) {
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
  /// A repeated eigenvalue gives a pivot of 0, which is replaced by one the size of a rounding error.
  Complex usable(Complex pivot) const { return magnitude(pivot) < minPivot_ ? minPivot_ : pivot; }

  /// With complete pivoting.
  void solveBlock(Index i) {
    Index row = i;
    Index col = i;
    for (const Index r : {i, i + 1}) {
      for (const Index c : {i, i + 1}) {
        if (magnitude(shifted(r, c)) > magnitude(shifted(row, col))) std::tie(row, col) = std::pair(r, c);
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
      largest = std::max(largest, magnitude(element));
      const ConstVectorView column = t_.col(j).segment(top_, first - top_);
      re_[j] = element.real();
      addScaled(-element.real(), column, re_.from(top_));
      if (im_.size > 0) {
        im_[j] = element.imag();
        addScaled(-element.imag(), column, im_.from(top_));
      }
      ++j;
    }
    // Rescale a large vector, so that neither the next product nor the next division by a tiny pivot can overflow.
    if (largest < 1e8) return;
    divideBy(largest, re_.from(top_));
    if (im_.size > 0) divideBy(largest, im_.from(top_));
  }

  const ConstMatrixView t_;
  const Index top_;
  const Complex value_;
  const VectorView re_;
  const VectorView im_;
  const double minPivot_;
};

/// i, or the row before it where i is the second of a 2 × 2 block.
Index blockStart(ConstVectorView imaginary, Index i) { return i < imaginary.size && imaginary[i] < 0 ? i - 1 : i; }

/// Writes the vectors of T's columns from `first` to x, which has a row for each column of T up to the last of them.
void solveGroup(ConstMatrixView t, ConstVectorView real, ConstVectorView imaginary, Index first, MatrixView x,
                const Context& context) {
  fill(x, 0);
  for (Index top = first, end = x.rows; end > 0;) {
    context.checkpoint();
    if (end < x.rows) {
      updateByProduct(t.block(top, end, end - top, x.rows - end), x.corner(end, 0), x.middleRows(top, end - top),
                      Update::Subtract, context);
    }
    for (Index k = first; k < x.rows; ++k) {
      if (imaginary[k] < 0) continue;
      const VectorView im = imaginary[k] > 0 ? x.col(k + 1 - first) : VectorView();
      Substitution substitution(t, top, {real[k], imaginary[k]}, x.col(k - first), im);
      if (top == first) substitution.start(k);
      substitution.solveBefore(std::min(k, end));
    }
    end = std::exchange(top, blockStart(imaginary, std::max<Index>(top - kBand, 0)));
  }
}

}  // namespace

void schurVectors(ConstMatrixView t, const Schur& schur, MatrixView vectors, const Context& context) {
  const Index n = t.rows;
  context.sizedFor(productWork(n, n, n)).parallelRanges(n, kBand, [&](Index from, Index count) {
    const Index first = blockStart(schur.imaginary, from);
    const Index end = blockStart(schur.imaginary, from + count);
    const Workspace x(end, end - first);
    solveGroup(t, schur.real, schur.imaginary, first, x, context.serial());
    multiply(schur.basis.leftCols(end), x, vectors.middleCols(first, x.cols), context.serial());
  });
}

}  // namespace eigenstat::core
