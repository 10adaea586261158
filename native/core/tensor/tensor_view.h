#pragma once

#include "core/runtime/views.h"

namespace eigenstat::core {

/// A direction in which two arrays are walked in step: one that is read, and one that is written.
struct Axis {
  Index size = 1;
  Index from = 0;
  Index to = 0;
};

/// A position in each of the two arrays.
struct Offsets {
  Index from = 0;
  Index to = 0;
};

/// Nested loops, the innermost first.
class Axes {
 public:
  /// Broadcasting and patches split each of six axes in two.
  static constexpr int kMax = 12;

  /// Adds an outer loop. A loop of one step is omitted, and one that continues the previous loop's strides is merged.
  void append(Axis axis);
  /// Removes a loop and gives it. Where there is none, it gives one of a single step.
  Axis take(int position);

  int rank() const { return rank_; }
  Index count() const;
  /// The position of the loop with the most steps.
  int longest() const;
  /// Where the loops stand after `steps` steps.
  Offsets after(Index steps) const;

  const Axis& operator[](int position) const { return axes_[position]; }
  const Axis* begin() const { return axes_; }
  const Axis* end() const { return axes_ + rank_; }

 private:
  Axis axes_[kMax];
  int rank_ = 0;
};

/// Strided elements that someone else owns.
template <class T>
struct TensorView {
  Index count() const {
    Index cells = 1;
    for (int k = 0; k < rank; ++k) cells *= sizes[k];
    return cells;
  }

  T* data = nullptr;
  int rank = 0;
  Index sizes[Axes::kMax] = {};
  Index strides[Axes::kMax] = {};
};

using ConstTensorView = TensorView<const double>;

/// `layout` is an offset, and then each axis's size and stride. Throws unless all that it reaches lies in `elements`.
template <class T>
TensorView<T> tensorIn(Span<T> elements, ConstIndexView layout);

/// Axes [first, end) of `a`, walked in step with a column-major array of their sizes.
Axes axesOf(const ConstTensorView& a, int first, int end);

}  // namespace eigenstat::core
