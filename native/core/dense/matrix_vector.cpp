#include "core/dense/matrix_vector.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

/// Columns taken together, so that each packet of the vector is loaded once for all of them.
constexpr Index kGroup = 4;

template <Index N>
using Width = std::integral_constant<Index, N>;

/// Calls body(width, j) for groups of columns, then for the single ones that are left.
template <class Body>
void forGroups(Index first, Index end, const Body& body) {
  Index j = first;
  for (; j + kGroup <= end; j += kGroup) body(Width<kGroup>(), j);
  for (; j < end; ++j) body(Width<1>(), j);
}

template <Index N>
EIGEN_ALWAYS_INLINE void dotGroup(const double* a, Index stride, ConstVectorView x, double* y) {
  Packet even[N];
  Packet odd[N];
  for (Index k = 0; k < N; ++k) even[k] = odd[k] = broadcast(0);
  Index i = 0;
  for (; i + 2 * kLanes <= x.size; i += 2 * kLanes) {
    const Packet first = load(&x[i]);
    const Packet second = load(&x[i + kLanes]);
    for (Index k = 0; k < N; ++k) {
      even[k] = pmadd(load(a + k * stride + i), first, even[k]);
      odd[k] = pmadd(load(a + k * stride + i + kLanes), second, odd[k]);
    }
  }
  if (i + kLanes <= x.size) {
    for (Index k = 0; k < N; ++k) even[k] = pmadd(load(a + k * stride + i), load(&x[i]), even[k]);
    i += kLanes;
  }
  double sums[N];
  for (Index k = 0; k < N; ++k) sums[k] = sumOf(even[k] + odd[k]);
  for (; i < x.size; ++i) {
    for (Index k = 0; k < N; ++k) sums[k] += a[k * stride + i] * x[i];
  }
  for (Index k = 0; k < N; ++k) y[k] = sums[k];
}

template <Index N>
void addGroup(double factor, const double* a, Index stride, const double* x, VectorView y) {
  double weights[N];
  for (Index k = 0; k < N; ++k) weights[k] = factor * x[k];
  const Index whole = wholePackets(y.size);
  for (Index i = 0; i < whole; i += kLanes) {
    Packet sum = load(&y[i]);
    for (Index k = 0; k < N; ++k) sum = pmadd(load(a + k * stride + i), broadcast(weights[k]), sum);
    store(&y[i], sum);
  }
  for (Index i = whole; i < y.size; ++i) {
    for (Index k = 0; k < N; ++k) y[i] += a[k * stride + i] * weights[k];
  }
}

/// Adds what columns j … j + N − 1 of the lower triangle, and their mirror image, give to y.
template <Index N>
void addSymmetricGroup(ConstMatrixView a, Index j, ConstVectorView x, VectorView y) {
  const double* const columns = a.at(0, j);
  const Index stride = a.colStride;
  Packet sums[N];
  Packet weights[N];
  for (Index k = 0; k < N; ++k) {
    sums[k] = broadcast(0);
    weights[k] = broadcast(x[j + k]);
  }
  const auto addCell = [&](Index i, Index col) {
    y[i] += a(i, col) * x[col];
    if (i != col) y[col] += a(i, col) * x[i];
  };
  Index i = j + N;
  for (; i + kLanes <= a.rows; i += kLanes) {
    const Packet across = load(&x[i]);
    Packet down = load(&y[i]);
    for (Index k = 0; k < N; ++k) {
      const Packet cells = load(columns + k * stride + i);
      sums[k] = pmadd(cells, across, sums[k]);
      down = pmadd(cells, weights[k], down);
    }
    store(&y[i], down);
  }
  for (Index k = 0; k < N; ++k) {
    y[j + k] += sumOf(sums[k]);
    for (Index row = j + k; row < j + N; ++row) addCell(row, j + k);
    for (Index row = i; row < a.rows; ++row) addCell(row, j + k);
  }
}

/// Calls task(strip, its own sum, set to 0) for each strip, and adds the sums up in order.
template <class Task>
void sumStrips(Index strips, VectorView total, const Context& context, const Task& task) {
  const Workspace sums(roundUp(total.size, kLanes), strips - 1);
  const auto sumOfStrip = [&](Index strip) { return strip == 0 ? total : sums.col(strip - 1).head(total.size); };
  context.quiet().parallelFor(strips, [&](Index strip) {
    std::fill_n(sumOfStrip(strip).data, total.size, 0.0);
    task(strip, sumOfStrip(strip));
  });
  for (Index strip = 1; strip < strips; ++strip) addScaled(1, sumOfStrip(strip), total);
}

Index stripCount(ConstMatrixView a) { return a.rows * a.cols < 1 << 16 ? 1 : a.rows * a.cols < 1 << 20 ? 4 : 8; }

/// Pieces of at least `least`, and few enough that each streams well.
Index pieceOf(Index total, Index least) { return roundUp(std::max(least, ceilDiv(total, 8)), 32); }

}  // namespace

void dotColumns(ConstMatrixView a, ConstVectorView x, VectorView y, const Context& context) {
  context.quiet().sizedFor(passWork(a)).parallelRanges(a.cols, pieceOf(a.cols, 32), [&](Index first, Index count) {
    forGroups(first, first + count, [&](auto width, Index j) { dotGroup<width()>(a.at(0, j), a.colStride, x, &y[j]); });
  });
}

void addColumns(double factor, ConstMatrixView a, ConstVectorView x, VectorView y, const Context& context) {
  // Long runs of a column come from memory fastest, as long as their piece of y stays in the first-level cache.
  constexpr Index kLongRun = 2048;
  const Context sized = context.quiet().sizedFor(passWork(a));
  sized.parallelRanges(a.rows, sized.threads() == 1 ? kLongRun : pieceOf(a.rows, 256), [&](Index first, Index count) {
    forGroups(0, a.cols, [&](auto width, Index j) {
      addGroup<width()>(factor, a.at(first, j), a.colStride, &x[j], y.segment(first, count));
    });
  });
}

void dotAndAddColumns(ConstMatrixView a, ConstVectorView x, ConstVectorView base, double factor, VectorView dots,
                      VectorView sum, const Context& context) {
  const Index strips = stripCount(a);
  sumStrips(strips, sum, context, [&](Index strip, VectorView part) {
    forGroups(a.cols * strip / strips, a.cols * (strip + 1) / strips, [&](auto width, Index j) {
      constexpr Index N = width();
      dotGroup<N>(a.at(0, j), a.colStride, x, &dots[j]);
      double weights[N];
      for (Index k = 0; k < N; ++k) weights[k] = base[j + k] - factor * dots[j + k];
      addGroup<N>(1, a.at(0, j), a.colStride, weights, part);
    });
  });
}

void symmetricTimes(ConstMatrixView a, ConstVectorView x, VectorView y, const Context& context) {
  const Index n = a.rows;
  const Index strips = stripCount(a);
  // Of equal area.
  const auto edge = [&](Index strip) {
    return n - static_cast<Index>(static_cast<double>(n) * std::sqrt(1 - static_cast<double>(strip) / strips));
  };
  sumStrips(strips, y, context, [&](Index strip, VectorView sum) {
    forGroups(edge(strip), edge(strip + 1), [&](auto width, Index j) { addSymmetricGroup<width()>(a, j, x, sum); });
  });
}

void reflectColumns(double tau, ConstVectorView tail, MatrixView head, MatrixView body) {
  if (tau == 0) return;
  const Index whole = wholePackets(tail.size);
  const Index stride = body.colStride;
  forGroups(0, body.cols, [&](auto width, Index j) {
    constexpr Index N = width();
    double* const columns = body.at(0, j);
    double weights[N];
    dotGroup<N>(columns, stride, tail, weights);
    for (Index k = 0; k < N; ++k) {
      weights[k] = -tau * (weights[k] + head(0, j + k));
      head(0, j + k) += weights[k];
    }
    const double* const vector = tail.data;
    for (Index i = 0; i < whole; i += kLanes) {
      const Packet along = load(vector + i);
      for (Index k = 0; k < N; ++k) {
        double* const cells = columns + k * stride + i;
        store(cells, pmadd(along, broadcast(weights[k]), load(cells)));
      }
    }
    for (Index i = whole; i < tail.size; ++i) {
      for (Index k = 0; k < N; ++k) columns[k * stride + i] += vector[i] * weights[k];
    }
  });
}

void PendingUpdate::applyToColumn(Index col, VectorView column) const {
  double weights[kWidestPanel];
  for (Index k = 0; k < right.cols; ++k) weights[k] = right(col, k);
  addColumns(-1, left.corner(left.rows - column.size, 0), {weights, right.cols}, column);
}

void PendingUpdate::correctProduct(ConstVectorView x, VectorView y) const {
  double weights[kWidestPanel];
  dotColumns(right.corner(right.rows - x.size, 0), x, {weights, right.cols});
  addColumns(-1, left.corner(left.rows - y.size, 0), {weights, right.cols}, y);
}

}  // namespace eigenstat::core
