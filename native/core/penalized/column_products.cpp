#include "core/penalized/column_products.h"

#include <cmath>

#include "core/runtime/simd.h"

namespace eigenstat::core::penalized {

using namespace simd;

namespace {

/// Columns taken together, so that each packet of the vector is loaded once for all of them.
constexpr Index kGroup = 4;
constexpr double kCellsPerSparseEntry = 6;

/// N dense columns, from some row on.
template <Index N>
struct Group {
  Group(const Columns& x, const std::int32_t* list, Index first) {
    for (Index k = 0; k < N; ++k) {
      cells[k] = x.cells[list[k]] + first;
      centres[k] = x.centres[list[k]];
      units[k] = x.units[list[k]];
    }
  }
  Packet packet(Index k, Index i) const { return load(cells[k] + i) - broadcast(centres[k]); }
  double cell(Index k, Index i) const { return cells[k][i] - centres[k]; }

  const double* cells[N];
  double centres[N];
  double units[N];
};

template <Index N>
void addGroup(const Group<N> group, const double* b, VectorView y) {
  double weights[N];
  for (Index k = 0; k < N; ++k) weights[k] = b[k] * group.units[k];
  const Index whole = wholePackets(y.size);
  for (Index i = 0; i < whole; i += kLanes) {
    Packet sum = load(&y[i]);
    for (Index k = 0; k < N; ++k) sum = pmadd(group.packet(k, i), broadcast(weights[k]), sum);
    store(&y[i], sum);
  }
  for (Index i = whole; i < y.size; ++i) {
    for (Index k = 0; k < N; ++k) y[i] += group.cell(k, i) * weights[k];
  }
}

template <Index N>
void dotGroup(const Group<N> group, ConstVectorView r, double* dots) {
  // Enough sums to hide the latency of an addition.
  constexpr Index kRuns = N == 1 ? 4 : 2;
  Packet sums[N][kRuns];
  for (Index k = 0; k < N; ++k) {
    for (Index run = 0; run < kRuns; ++run) sums[k][run] = broadcast(0);
  }
  Index i = 0;
  for (; i + kRuns * kLanes <= r.size; i += kRuns * kLanes) {
    for (Index run = 0; run < kRuns; ++run) {
      const Packet along = load(&r[i + run * kLanes]);
      for (Index k = 0; k < N; ++k) sums[k][run] = pmadd(group.packet(k, i + run * kLanes), along, sums[k][run]);
    }
  }
  for (; i + kLanes <= r.size; i += kLanes) {
    for (Index k = 0; k < N; ++k) sums[k][0] = pmadd(group.packet(k, i), load(&r[i]), sums[k][0]);
  }
  for (Index k = 0; k < N; ++k) {
    for (Index run = 1; run < kRuns; ++run) sums[k][0] += sums[k][run];
    double sum = sumOf(sums[k][0]);
    for (Index rest = i; rest < r.size; ++rest) sum += group.cell(k, rest) * r[rest];
    dots[k] = sum * group.units[k];
  }
}

template <Index N>
void sumGroup(const Group<N> group, ConstVectorView r, ConstVectorView v, double* dots, double* squares) {
  Packet dotSums[N];
  Packet squareSums[N];
  for (Index k = 0; k < N; ++k) dotSums[k] = squareSums[k] = broadcast(0);
  const Index whole = wholePackets(r.size);
  for (Index i = 0; i < whole; i += kLanes) {
    for (Index k = 0; k < N; ++k) {
      const Packet z = group.packet(k, i) * broadcast(group.units[k]);
      dotSums[k] = pmadd(z, load(&r[i]), dotSums[k]);
      squareSums[k] = pmadd(z * z, load(&v[i]), squareSums[k]);
    }
  }
  for (Index k = 0; k < N; ++k) {
    dots[k] += sumOf(dotSums[k]);
    squares[k] += sumOf(squareSums[k]);
    for (Index i = whole; i < r.size; ++i) {
      const double z = group.cell(k, i) * group.units[k];
      dots[k] += z * r[i];
      squares[k] += z * z * v[i];
    }
  }
}

bool startsDenseGroup(const Columns& x, ConstIndexView list, Index k) {
  return k + kGroup <= list.size && std::none_of(&list[k], &list[k] + kGroup, [&](Index j) { return x.isSparse(j); });
}

}  // namespace

void addDenseColumns(const Columns& x, ConstIndexView list, ConstVectorView b, Index first, VectorView y) {
  for (Index k = 0; k < list.size; ++k) {
    if (startsDenseGroup(x, list, k)) {
      addGroup(Group<kGroup>(x, &list[k], first), &b[k], y);
      k += kGroup - 1;
    } else if (!x.isSparse(list[k])) {
      addGroup(Group<1>(x, &list[k], first), &b[k], y);
    }
  }
}

void addDenseSums(const Columns& x, Index first, ConstVectorView r, ConstVectorView v, VectorView dots,
                  VectorView squares) {
  auto j = static_cast<std::int32_t>(x.sparseCount);
  for (; j + kGroup <= x.cols; j += kGroup) {
    const std::int32_t list[kGroup] = {j, j + 1, j + 2, j + 3};
    sumGroup(Group<kGroup>(x, list, first), r, v, &dots[j], &squares[j]);
  }
  for (; j < x.cols; ++j) sumGroup(Group<1>(x, &j, first), r, v, &dots[j], &squares[j]);
}

double dotColumn(const Columns& x, Index j, ConstVectorView r) {
  double sum = 0;
  if (x.isSparse(j)) {
    sparse::forEntries(x.byColumn, j, [&](Index i, double value) { sum += value * r[i]; });
  } else {
    const auto column = static_cast<std::int32_t>(j);
    dotGroup(Group<1>(x, &column, 0), r, &sum);
  }
  return sum;
}

void addWeightedColumn(const Columns& x, Index j, double factor, ConstVectorView v, VectorView y) {
  if (x.isSparse(j)) {
    return sparse::forEntries(x.byColumn, j, [&](Index i, double value) { y[i] += factor * value * v[i]; });
  }
  const double* const cells = x.cells[j];
  const double centre = x.centres[j];
  const double weight = factor * x.units[j];
  for (Index i = 0; i < y.size; ++i) y[i] += (cells[i] - centre) * weight * v[i];
}

double cellsOf(const Columns& x, ConstIndexView list) {
  double cells = 0;
  for (const Index j : list) {
    cells += x.isSparse(j) ? kCellsPerSparseEntry * (x.byColumn.starts[j + 1] - x.byColumn.starts[j] + 2)
                           : static_cast<double>(x.rows);
  }
  return cells;
}

void addColumnsTimes(const Columns& x, ConstIndexView list, ConstVectorView b, VectorView y, const Context& context) {
  constexpr Index kRowsPerTask = 2048;
  if (x.denseCount() > 0) {
    const Context sized = context.quiet().sizedFor(productWork(x.rows, list.size, 1));
    // Split at whole SIMD packets, so that the result does not depend on where the rows are split.
    const Index step = std::min(kRowsPerTask, roundUp(ceilDiv(x.rows, sized.threads()), 64));
    sized.parallelRanges(
        x.rows, step, [&](Index first, Index count) { addDenseColumns(x, list, b, first, y.segment(first, count)); });
  }
  for (Index k = 0; k < list.size; ++k) {
    if (!x.isSparse(list[k])) continue;
    sparse::forEntries(x.byColumn, list[k], [y, factor = b[k]](Index i, double value) { y[i] += factor * value; });
  }
}

void dotEachColumn(const Columns& x, ConstIndexView list, ConstVectorView r, VectorView dots, const Context& context) {
  const Index step = roundUp(list.size / 32 + 1, kGroup);
  context.quiet().sizedFor(2 * cellsOf(x, list)).parallelRanges(list.size, step, [&](Index first, Index count) {
    for (Index k = first; k < first + count; ++k) {
      if (startsDenseGroup(x, list.head(first + count), k)) {
        dotGroup(Group<kGroup>(x, &list[k], 0), r, &dots[k]);
        k += kGroup - 1;
      } else {
        dots[k] = dotColumn(x, list[k], r);
      }
    }
  });
}

}  // namespace eigenstat::core::penalized
