#pragma once

#include <array>

#include "core/dense/vectors.h"
#include "core/sparse/preconditioners.h"

namespace eigenstat::core::sparse {

/// A range of vector elements, short enough to stay in cache across several operations.
struct Piece {
  template <class T>
  Span<T> of(Span<T> x) const {
    return x.segment(first, size);
  }
  double dot(ConstVectorView x, ConstVectorView y) const { return core::dot(of(x), of(y)); }
  /// y += factor · x
  void addScaled(double factor, ConstVectorView x, VectorView y) const { core::addScaled(factor, of(x), of(y)); }

  /// y = x + factor · y
  void scaleAndAdd(double factor, ConstVectorView x, VectorView y) const {
    for (Index i = first; i < first + size; ++i) y[i] = x[i] + factor * y[i];
  }

  /// y = aᵀ x, which gathers, so that pieces do not collide.
  void multiplyTransposed(const Compressed& a, ConstVectorView x, VectorView y) const {
    const Int* const starts = a.starts.data();
    const Int* const rows = a.indices.data();
    const double* const values = a.values.data();
    const double* const from = x.data;
    for (Index j = first, k = starts[first]; j < first + size; ++j) {
      double sum = 0;
      for (const Index end = starts[j + 1]; k < end; ++k) sum += values[k] * from[rows[k]];
      y[j] = sum;
    }
  }

  /// to = m · from, for a diagonal preconditioner m. It does nothing for any other kind.
  void weigh(const Preconditioner& m, ConstVectorView from, VectorView to) const {
    if (m.weights.empty()) return;
    for (Index i = first; i < first + size; ++i) to[i] = m.weights[i] * from[i];
  }

  Index first;
  Index size;
};

using Sums = std::array<double, 3>;

/// Runs steps over vectors of one length in parallel, and adds up what the pieces give in a fixed order.
class Pieces {
 public:
  /// `size` is the length of the vectors. Pass `a`, with `size` columns, if the steps multiply by it.
  Pieces(Index size, const Compressed* a, const Context& context)
      : size_(size),
        step_(a ? std::clamp<Index>(kPieceEntries * size / (sizeOf(a->values) + 1), 16, kLongest) : kLongest),
        context_(context.quiet().sizedFor(16 * static_cast<double>((a ? sizeOf(a->values) : 0) + size))),
        sums_(ceilDiv(size_, step_)) {}

  template <class Step>
  void each(const Step& step) const {
    context_.parallelRanges(size_, step_, [&](Index first, Index size) { step(Piece{first, size}); });
  }

  template <class Step>
  Sums sum(const Step& step) {
    each([&](Piece piece) { sums_[piece.first / step_] = step(piece); });
    Sums total{};
    for (const Sums& sums : sums_) {
      for (std::size_t k = 0; k < total.size(); ++k) total[k] += sums[k];
    }
    return total;
  }

 private:
  static constexpr Index kLongest = 4096;
  static constexpr Index kPieceEntries = 1 << 15;

  const Index size_;
  const Index step_;
  const Context context_;
  std::vector<Sums> sums_;
};

}  // namespace eigenstat::core::sparse
