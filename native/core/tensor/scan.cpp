#include "core/tensor/scan.h"

#include <cmath>

#include "core/array/lanes.h"
#include "core/runtime/rounding_error.h"

namespace eigenstat::core {

using namespace simd;

namespace {

/// Adds the error unless it is NaN (the sum is not finite) or 0 (adding it would turn a sum of −0 into 0).
double corrected(double sum, double error) { return std::abs(error) > 0 ? sum + error : sum; }
Packet corrected(Packet sum, Packet error) { return pselect(pcmp_lt(broadcast(0), pabs(error)), sum + error, sum); }

// Each runs one line on numbers, or several on a packet, with the same arithmetic.

struct RunningSum {
  static constexpr double kStart = -0.0;

  template <class T>
  static T add(T x, T& total, T& error) {
    error += roundingError(total, x);
    total += x;
    return corrected(total, error);
  }
};

struct RunningProduct {
  static constexpr double kStart = 1;

  template <class T>
  static T add(T x, T& total, T&) {
    return total *= x;
  }
};

constexpr Index kMaxLines = 512;

/// Scans `lines` neighbouring lines, whose elements lie `stride` apart.
template <class Running>
void scanLines(const double* from, double* to, Index lines, Index length, Index stride) {
  if (lines < kLanes) {
    for (Index j = 0; j < lines; ++j) {
      double total = Running::kStart;
      double error = 0;
      for (Index i = 0; i < length; ++i) to[i * stride + j] = Running::add(from[i * stride + j], total, error);
    }
    return;
  }
  const Index packets = ceilDiv(lines, kLanes);
  Packet totals[kMaxLines / kLanes];
  Packet errors[kMaxLines / kLanes];
  for (Index p = 0; p < packets; ++p) {
    totals[p] = broadcast(Running::kStart);
    errors[p] = broadcast(0);
  }
  for (Index i = 0; i < length; ++i) {
    for (Index p = 0; p < packets; ++p) {
      // The last packet moves back to overlap the one before, and so repeats some lines.
      const Index at = i * stride + std::min(p * kLanes, lines - kLanes);
      store(to + at, Running::add(load(from + at), totals[p], errors[p]));
    }
  }
}

}  // namespace

void scanAxis(Scan scan, ConstVectorView a, Index inner, Index length, VectorView out, const Context& context) {
  constexpr Index kCellsPerTask = 1 << 17;
  expectSize(out, a.size);
  if (a.size == 0) return;
  expect(inner > 0 && length > 0 && a.size % inner == 0 && a.size / inner % length == 0, "sizes that divide the data");
  const auto run = scan == Scan::Sum ? scanLines<RunningSum> : scanLines<RunningProduct>;
  const Index width = ceilDiv(inner, ceilDiv(inner, kMaxLines));
  const Index pieces = ceilDiv(inner, width);
  const Index panels = a.size / inner / length * pieces;
  const Index perTask = ceilDiv(kCellsPerTask, width * length);
  context.sizedFor(passWork(asColumn(a))).parallelRanges(panels, perTask, [&](Index first, Index count) {
    for (Index panel = first; panel < first + count; ++panel) {
      const Index line = panel % pieces * width;
      const Index at = panel / pieces * inner * length + line;
      run(a.data + at, out.data + at, std::min(width, inner - line), length, inner);
    }
  });
}

}  // namespace eigenstat::core
