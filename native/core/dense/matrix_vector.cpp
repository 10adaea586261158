#include "core/dense/matrix_vector.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/padded_tile.h"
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

/// Calls scalar(i) for the first few rows from `first`, and packet(i) for the others. Counted from the end, the packets
/// keep their alignment while a factorisation drops one row after another.
template <class Scalar, class PacketBody>
EIGEN_ALWAYS_INLINE void forRowsFromEnd(Index first, Index end, const Scalar& scalar, const PacketBody& packet) {
  const Index whole = end - wholePackets(end - first);
  for (Index i = first; i < whole; ++i) scalar(i);
#pragma GCC unroll 2
  for (Index i = whole; i < end; i += kLanes) packet(i);
}

/// Calls body(width, j) for the single columns that come first and for the groups after them, in either direction.
template <class Body>
void forGroupsFromEnd(Index first, Index end, bool backwards, const Body& body) {
  const Index grouped = first + (end - first) % kGroup;
  for (Index j = first; j < grouped; ++j) body(Width<1>(), j);
  for (Index j = grouped; j < end; j += kGroup) body(Width<kGroup>(), backwards ? end - kGroup - (j - grouped) : j);
}

/// Adds what columns j … j + N − 1 of the lower triangle, and their mirror image, give to y.
template <Index N>
void addSymmetricGroup(ConstMatrixView a, Index j, const double* x, double* y) {
  const double* const columns = a.at(0, j);
  const Index stride = a.colStride;
  Packet sums[N];
  Packet weights[N];
  double totals[N];
  for (Index k = 0; k < N; ++k) {
    sums[k] = broadcast(0);
    weights[k] = broadcast(x[j + k]);
    totals[k] = 0;
    for (Index i = 0; i < N; ++i) totals[k] += columns[std::min(i, k) * stride + j + std::max(i, k)] * x[j + i];
  }
  forRowsFromEnd(
      j + N, a.rows,
      [&](Index i) {
        for (Index k = 0; k < N; ++k) {
          totals[k] += columns[k * stride + i] * x[i];
          y[i] += columns[k * stride + i] * x[j + k];
        }
      },
      [&](Index i) {
        const Packet across = load(x + i);
        Packet down = load(y + i);
        for (Index k = 0; k < N; ++k) {
          const Packet cells = padded_tile::loadOnce(columns + k * stride + i);
          sums[k] = pmadd(cells, across, sums[k]);
          down = pmadd(cells, weights[k], down);
        }
        store(y + i, down);
      });
  for (Index k = 0; k < N; ++k) y[j + k] += totals[k] + sumOf(sums[k]);
}

/// dots = groupᵀ x and y += group (base − factor · dots)
template <Index N>
void dotAndAddGroup(ConstMatrixView group, const double* x, const double* base, double factor, double* dots,
                    double* y) {
  const double* const columns = group.data;
  const Index stride = group.colStride;
  Packet sums[N];
  double totals[N] = {};
  for (Index k = 0; k < N; ++k) sums[k] = broadcast(0);
  forRowsFromEnd(
      0, group.rows,
      [&](Index i) {
        for (Index k = 0; k < N; ++k) totals[k] += columns[k * stride + i] * x[i];
      },
      [&](Index i) {
        for (Index k = 0; k < N; ++k) sums[k] = pmadd(load(columns + k * stride + i), load(x + i), sums[k]);
      });
  Packet weights[N];
  for (Index k = 0; k < N; ++k) {
    dots[k] = totals[k] + sumOf(sums[k]);
    totals[k] = base[k] - factor * dots[k];
    weights[k] = broadcast(totals[k]);
  }
  forRowsFromEnd(
      0, group.rows,
      [&](Index i) {
        for (Index k = 0; k < N; ++k) y[i] += columns[k * stride + i] * totals[k];
      },
      [&](Index i) {
        Packet sum = load(y + i);
        for (Index k = 0; k < N; ++k) sum = pmadd(load(columns + k * stride + i), weights[k], sum);
        store(y + i, sum);
      });
}

/// Calls task(width, j, sum) for the groups of a's columns, in strips that start at
/// `edge(strip)`. Each strip has a sum of its own, and those are added up in order.
template <class Edge, class Task>
void sumStrips(ConstMatrixView a, Index strips, const Edge& edge, VectorView total, const Context& context,
               const Task& task) {
  // Alternate the direction between a factorisation's steps, so that each starts on data the last left in cache.
  const bool backwards = a.cols % 2 == 1;
  const Workspace sums(roundUp(total.size, 8), strips - 1);
  const auto sumOfStrip = [&](Index strip) {
    return strip == 0 ? total : sums.col(strip - 1).from(sums.rows - total.size);
  };
  // Whole groups, counted from the last column.
  const auto start = [&](Index strip) { return strip == 0 ? 0 : a.cols - (a.cols - edge(strip)) / kGroup * kGroup; };
  context.quiet().parallelFor(strips, [&](Index turn) {
    const Index strip = backwards ? turn ^ (strips - 1) / 2 : turn;
    const VectorView sum = sumOfStrip(strip);
    std::fill(sum.begin(), sum.end(), 0.0);
    forGroupsFromEnd(start(strip), start(strip + 1), backwards, [&](auto width, Index j) { task(width, j, sum.data); });
  });
  for (Index strip = 1; strip < strips; ++strip) addScaled(1, sumOfStrip(strip), total);
}

/// The number of strips to split `a` into. It is a power of two.
Index stripCount(ConstMatrixView a) { return a.rows * a.cols < 1 << 16 ? 1 : a.rows * a.cols < 1 << 20 ? 4 : 8; }

/// A size for parallel pieces: at least `least`, and large enough that each piece streams well from memory.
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
  const auto edge = [&](Index strip) { return a.cols * strip / strips; };
  sumStrips(a, strips, edge, sum, context, [&](auto width, Index j, double* part) {
    dotAndAddGroup<width()>(a.middleCols(j, width()), x.data, &base[j], factor, &dots[j], part);
  });
}

void symmetricTimes(ConstMatrixView a, ConstVectorView x, VectorView y, const Context& context) {
  const Index n = a.rows;
  const Index strips = stripCount(a);
  // Strip boundaries that split the triangle into equal areas.
  const auto edge = [&](Index strip) {
    return n - static_cast<Index>(static_cast<double>(n) * std::sqrt(1 - static_cast<double>(strip) / strips));
  };
  sumStrips(a, strips, edge, y, context,
            [&](auto width, Index j, double* sum) { addSymmetricGroup<width()>(a, j, x.data, sum); });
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
