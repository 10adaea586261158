#include "core/tensor/convolution.h"

#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

/// A window, as runs along its first axis.
struct Window {
  /// Calls use(offset, weight) for each element.
  template <class Use>
  void forEach(const Use& use) const {
    const double* weight = weights;
    for (const Index start : runStarts) {
      for (Index i = 0; i < run.size; ++i) use(start + i * run.from, *weight++);
    }
  }

  Axis run;
  std::vector<Index> runStarts;
  const double* weights;
};

/// Sums adjacent windows, a packet at a time. A packet that would pass `count` moves back to overlap the one before.
template <Index Packets>
void sumInPackets(const Window& window, const double* from, double* to, Index count) {
  Packet sums[Packets];
  Index at[Packets];
  for (Index p = 0; p < Packets; ++p) {
    sums[p] = broadcast(0);
    at[p] = std::min(p * kLanes, count - kLanes);
  }
  window.forEach([&](Index offset, double weight) {
    for (Index p = 0; p < Packets; ++p) sums[p] = pmadd(load(from + offset + at[p]), broadcast(weight), sums[p]);
  });
  for (Index p = 0; p < Packets; ++p) store(to + at[p], sums[p]);
}

/// Sums `Count` windows at any stride together, so that their additions are independent.
template <Index Count>
void sumApart(const Window& window, const double* from, double* to, const Axis& along) {
  double sums[Count] = {};
  window.forEach([&](Index offset, double weight) {
    for (Index k = 0; k < Count; ++k) sums[k] += from[offset + k * along.from] * weight;
  });
  for (Index k = 0; k < Count; ++k) to[k * along.to] = sums[k];
}

void sumWindows(const Window& window, const double* from, double* to, const Axis& along) {
  Index i = 0;
  if (along.from == 1 && along.to == 1 && along.size >= kLanes) {
    for (; along.size - i > 4 * kLanes; i += 8 * kLanes) sumInPackets<8>(window, from + i, to + i, along.size - i);
    if (i < along.size) sumInPackets<4>(window, from + i, to + i, along.size - i);
    return;
  }
  for (; i + 4 <= along.size; i += 4) sumApart<4>(window, from + i * along.from, to + i * along.to, along);
  for (; i < along.size; ++i) sumApart<1>(window, from + i * along.from, to + i * along.to, along);
}

/// How far a view reaches past the start of `a`.
Index reachOf(const ConstTensorView& view, ConstVectorView a) {
  Index reach = view.data - a.data;
  for (int k = 0; k < view.rank; ++k) reach += (view.sizes[k] - 1) * std::max<Index>(view.strides[k], 0);
  return reach;
}

}  // namespace

void convolve(ConstVectorView a, ConstIndexView starts, ConstIndexView window, ConstVectorView weights, VectorView out,
              const Context& context) {
  constexpr Index kRun = 512;
  constexpr Index kTermsPerTask = 1 << 20;
  const ConstTensorView corners = tensorIn(a, starts);
  const ConstTensorView first = tensorIn(a, window);
  expect(reachOf(corners, a) + reachOf(first, a) < a.size, "windows that lie within their data");
  expectSize(weights, first.count());
  expectSize(out, corners.count());

  Axes taps = axesOf(first, 0, first.rank);
  Window terms{taps.take(0), {}, weights.data};
  for (Index k = 0; k < taps.count(); ++k) terms.runStarts.push_back(first.data - a.data + taps.after(k).from);

  Axes others = axesOf(corners, 0, corners.rank);
  const Axis along = others.take(others[0].size >= kLanes ? 0 : others.longest());
  const Index run = ceilDiv(along.size, ceilDiv(along.size, kRun));
  const Index pieces = ceilDiv(along.size, run);
  const Index perTask = ceilDiv(kTermsPerTask, run * weights.size);
  const Context sized = context.sizedFor(productWork(out.size, 1, weights.size) + passWork(asColumn(out)));
  sized.parallelRanges(pieces * others.count(), perTask, [&](Index firstPiece, Index count) {
    for (Index piece = firstPiece; piece < firstPiece + count; ++piece) {
      const Index i = piece % pieces * run;
      const Offsets at = others.after(piece / pieces);
      sumWindows(terms, corners.data + at.from + i * along.from, out.data + at.to + i * along.to,
                 {std::min(run, along.size - i), along.from, along.to});
    }
  });
}

}  // namespace eigenstat::core
