#include "core/spectral/bulge.h"

#include <array>
#include <cmath>

#include "core/dense/householder.h"
#include "core/dense/vectors.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

using Triple = std::array<double, 3>;

double multiplyAdd(double a, double b, double c) { return kFusesMultiplyAdd ? std::fma(a, b, c) : a * b + c; }

/// The first column of the product of the two shifted blocks. Each shift is subtracted first, so that a cluster of
/// eigenvalues far from 0 keeps its digits.
Triple firstColumn(ConstMatrixView h, const ValuePair& shifts) {
  const double gap = h(0, 0) - shifts.first;
  return {gap * (h(0, 0) - shifts.second) + shifts.imaginary * shifts.imaginary + h(0, 1) * h(1, 0),
          h(1, 0) * (gap + (h(1, 1) - shifts.second)), h(1, 0) * h(2, 1)};
}

/// The reflector that takes x to a multiple of the first axis, which replaces x[0].
SmallReflector reflectorOf(Triple& x) {
  const double tailSquares = x[1] * x[1] + x[2] * x[2];
  if (!isSafeSumOfSquares(tailSquares)) {
    Triple v = x;
    const double tau = makeReflector(v[0], {&v[1], 2});
    x[0] = v[0];
    return {v[1], v[2], -tau, -tau * v[1], -tau * v[2]};
  }
  // This is on every step's critical path, so the divisions are written to be independent of each other.
  const double length = std::copysign(std::sqrt(x[0] * x[0] + tailSquares), x[0]);
  const double head = x[0] + length;
  x[0] = -length;
  return {x[1] / head, x[2] / head, head / x[0], x[1] / x[0], x[2] / x[0]};
}

/// Reflects each row of `a`, which has N columns, without packets.
template <int N>
EIGEN_ALWAYS_INLINE void reflectEach(const SmallReflector r, const MatrixView a) {
  for (Index i = 0; i < a.rows; ++i) {
    const double x = a(i, 0);
    const double y = a(i, 1);
    const double z = N == 3 ? a(i, 2) : 0;
    const double sum = multiplyAdd(r.v2, z, multiplyAdd(r.v1, y, x));
    a(i, 0) = multiplyAdd(r.t0, sum, x);
    a(i, 1) = multiplyAdd(r.t1, sum, y);
    if (N == 3) a(i, 2) = multiplyAdd(r.t2, sum, z);
  }
}

}  // namespace

Interval unreducedBlock(MatrixView h, Index end) {
  for (Index i = end - 1; i > 0; --i) {
    const double beside = std::abs(h(i - 1, i - 1)) + std::abs(h(i, i));
    if (!(std::abs(h(i, i - 1)) <= std::max(kEpsilon * beside, kNegligible))) continue;
    h(i, i - 1) = 0;
    return {i, end};
  }
  return {0, end};
}

ValuePair exceptionalShifts(ConstMatrixView h, Index i) {
  const double size = std::abs(h(i, i - 1)) + std::abs(h(i - 1, i - 2));
  const double real = h(i, i) + 0.75 * size;
  return {real, real, 0.66 * size};
}

void SmallReflector::applyToColumns(MatrixView columns) const {
  if (columns.cols == 2) return reflectEach<2>(*this, columns);
  const SmallReflector r = *this;
  double* const first = columns.at(0, 0);
  double* const second = columns.at(0, 1);
  double* const third = columns.at(0, 2);
  const Index whole = wholePackets(columns.rows);
  for (Index i = 0; i < whole; i += kLanes) {
    const Packet x = load(first + i);
    const Packet y = load(second + i);
    const Packet z = load(third + i);
    const Packet sum = pmadd(broadcast(r.v2), z, pmadd(broadcast(r.v1), y, x));
    store(first + i, pmadd(broadcast(r.t0), sum, x));
    store(second + i, pmadd(broadcast(r.t1), sum, y));
    store(third + i, pmadd(broadcast(r.t2), sum, z));
  }
  reflectEach<3>(r, {first + whole, columns.rows % kLanes, 3, 1, columns.colStride});
}

SmallReflector chaseBulge(MatrixView h, Interval block, const ValuePair& shifts, Index k, Interval window) {
  const Index size = std::min<Index>(3, block.end - k);
  Triple x = k == block.first ? firstColumn(h.corner(k, k), shifts)
                              : Triple{h(k, k - 1), h(k + 1, k - 1), size == 3 ? h(k + 2, k - 1) : 0};
  const SmallReflector reflector = reflectorOf(x);
  if (k > block.first) {
    h(k, k - 1) = x[0];
    h(k + 1, k - 1) = h(k + size - 1, k - 1) = 0;
  }
  const MatrixView rows(h.at(k, k), window.end - k, size, h.colStride, 1);
  if (size == 3) {
    reflectEach<3>(reflector, rows);
  } else {
    reflectEach<2>(reflector, rows);
  }
  reflector.applyToColumns(h.block(window.first, k, std::min(k + 4, block.end) - window.first, size));
  return reflector;
}

}  // namespace eigenstat::core
