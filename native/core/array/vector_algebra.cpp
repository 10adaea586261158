#include "core/array/vector_algebra.h"

#include <cmath>

#include "core/array/cell_map.h"
#include "core/array/folds.h"

namespace eigenstat::core {

using namespace simd;

namespace {

constexpr Index kPiece = 1024;
/// No sum of products overflows once both factors of each are multiplied by this.
constexpr double kScale = 0x1p-530;

/// The lanes of `sum`, merged.
DoubleDouble inEveryLane(const DoubleDouble& sum) {
  double highs[kLanes];
  double lows[kLanes];
  store(highs, sum.high);
  store(lows, sum.low);
  DoubleDouble total;
  for (Index k = 0; k < kLanes; ++k) total.add({broadcast(highs[k]), broadcast(lows[k])});
  return total;
}

const double* contiguous(ConstMatrixView piece, double* buffer) {
  if (piece.rowStride == 1) return piece.data;
  stageTile(piece, {buffer, piece.rows, 1});
  return buffer;
}

DoubleDouble sumOfProducts(ConstMatrixView x, ConstMatrixView y, double scale) {
  DoubleDouble sum;
  double buffers[2][kPiece];
  const auto add = [&](Packet a, Packet b) {
    sum.add(DoubleDouble::product(a * broadcast(scale), b * broadcast(scale)));
  };
  for (Index first = 0; first < x.rows; first += kPiece) {
    const Index size = std::min(kPiece, x.rows - first);
    const double* const a = contiguous(x.middleRows(first, size), buffers[0]);
    const double* const b = contiguous(y.middleRows(first, size), buffers[1]);
    const Index whole = wholePackets(size);
    for (Index i = 0; i < whole; i += kLanes) add(load(a + i), load(b + i));
    if (whole < size) add(loadSome(a + whole, size - whole, 0), loadSome(b + whole, size - whole, 0));
  }
  return sum;
}

/// With both operands multiplied by `scale`.
folds::Total scaledDot(ConstMatrixView x, ConstMatrixView y, double scale, const Context& context) {
  constexpr Index kPerTask = 32 * kPiece;
  std::vector<DoubleDouble> parts(ceilDiv(x.rows, kPerTask));
  context.sizedFor(passWork(x)).parallelRanges(x.rows, kPerTask, [&](Index first, Index count) {
    parts[first / kPerTask] = sumOfProducts(x.middleRows(first, count), y.middleRows(first, count), scale);
  });
  DoubleDouble sum;
  for (const DoubleDouble& part : parts) sum.add(part);
  sum = inEveryLane(sum);
  return {simd::pfirst(sum.high), simd::pfirst(sum.low), 0};
}

/// a b − c d, without the cancellation of nearly parallel vectors (Kahan's method).
double differenceOfProducts(double a, double b, double c, double d) {
  const double second = c * d;
  if (!std::isfinite(second)) return a * b - second;
  return std::fma(a, b, -second) + std::fma(-c, d, second);
}

}  // namespace

double dotProduct(ConstMatrixView x, ConstMatrixView y, const Context& context) {
  expectShape(x, x.rows, 1);
  expectShape(y, x.rows, 1);
  const folds::Total sum = scaledDot(x, y, 1, context);
  if (std::isfinite(sum.high + sum.low)) return sum.value();
  if (std::isfinite(sum.high)) return sum.high;
  // A term or a partial sum may have overflowed where the whole does not. Scaling can itself turn ∞ · x into ∞ · 0.
  const double scaled = scaledDot(x, y, kScale, context).value();
  return std::isnan(scaled) ? sum.high : scaled / kScale / kScale;
}

void crossProduct(ConstMatrixView x, ConstMatrixView y, VectorView out) {
  expectShape(x, 3, 1);
  expectShape(y, 3, 1);
  expectSize(out, 3);
  for (Index i = 0; i < 3; ++i) {
    const Index j = (i + 1) % 3;
    const Index k = (i + 2) % 3;
    const auto atScale = [&](double scale) {
      return differenceOfProducts(x(j, 0) * scale, y(k, 0) * scale, x(k, 0) * scale, y(j, 0) * scale) / scale / scale;
    };
    out[i] = atScale(1);
    if (std::isfinite(out[i])) continue;
    // As in dotProduct.
    if (const double scaled = atScale(kScale); !std::isnan(scaled)) out[i] = scaled;
  }
}

void linSpaced(double low, double high, VectorView out) {
  if (out.size == 0) return;
  const Index steps = out.size - 1;
  // Work with halved values if high − low overflows.
  const double unit = std::isfinite(high - low) ? 1 : 2;
  const double step = (high / unit - low / unit) / static_cast<double>(steps);
  // From the end nearer 0, as in Eigen, so that small values keep their digits.
  const bool fromHigh = std::abs(high) < std::abs(low);
  const double origin = (fromHigh ? high : low) / unit;
  for (Index i = 1; i < steps; ++i) out[i] = (origin + static_cast<double>(fromHigh ? i - steps : i) * step) * unit;
  out[0] = low;
  out[steps] = high;
}

}  // namespace eigenstat::core
