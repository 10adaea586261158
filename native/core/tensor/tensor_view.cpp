#include "core/tensor/tensor_view.h"

#include <algorithm>
#include <limits>

namespace eigenstat::core {

void Axes::append(Axis axis) {
  if (axis.size == 1) return;
  if (rank_ > 0) {
    Axis& last = axes_[rank_ - 1];
    if (axis.from == last.from * last.size && axis.to == last.to * last.size) {
      last.size *= axis.size;
      return;
    }
  }
  expect(rank_ < kMax, "fewer axes");
  axes_[rank_++] = axis;
}

Axis Axes::take(int position) {
  if (position >= rank_) return {};
  const Axis taken = axes_[position];
  std::copy(axes_ + position + 1, axes_ + rank_, axes_ + position);
  --rank_;
  return taken;
}

Index Axes::count() const {
  Index steps = 1;
  for (const Axis& axis : *this) steps *= axis.size;
  return steps;
}

int Axes::longest() const {
  const auto isShorter = [](const Axis& a, const Axis& b) { return a.size < b.size; };
  return static_cast<int>(std::max_element(begin(), end(), isShorter) - begin());
}

Offsets Axes::after(Index steps) const {
  Offsets at;
  for (const Axis& axis : *this) {
    at.from += steps % axis.size * axis.from;
    at.to += steps % axis.size * axis.to;
    steps /= axis.size;
  }
  return at;
}

template <class T>
TensorView<T> tensorIn(Span<T> elements, ConstIndexView layout) {
  constexpr Index kMaxCells = std::numeric_limits<std::int32_t>::max();
  expect(layout.size % 2 == 1 && layout.size / 2 <= Axes::kMax, "an offset, and a size and a stride for each axis");
  TensorView<T> view;
  view.rank = static_cast<int>(layout.size / 2);
  const Index offset = layout[0];
  Index cells = 1;
  Index lowest = offset;
  Index highest = offset;
  for (int k = 0; k < view.rank; ++k) {
    const Index size = view.sizes[k] = layout[2 * k + 1];
    view.strides[k] = layout[2 * k + 2];
    cells *= size;
    expect(size > 0 && cells <= kMaxCells, "a tensor of 1 to 2³¹ − 1 elements");
    (view.strides[k] < 0 ? lowest : highest) += (size - 1) * view.strides[k];
  }
  expect(lowest >= 0 && highest < elements.size, "a tensor that lies within its data");
  view.data = elements.data + offset;
  return view;
}

template TensorView<double> tensorIn(VectorView, ConstIndexView);
template ConstTensorView tensorIn(ConstVectorView, ConstIndexView);

Axes axesOf(const ConstTensorView& a, int first, int end) {
  Axes axes;
  for (int k = first; k < end; ++k) axes.append({a.sizes[k], a.strides[k], axes.count()});
  return axes;
}

}  // namespace eigenstat::core
