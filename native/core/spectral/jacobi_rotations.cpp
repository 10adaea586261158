// A rotation is made as three shears: y −= tan(θ/2) x, x += sin(θ) y, y −= tan(θ/2) x. That takes three operations
// instead of four. It also needs no cosine, which rounds to 1 for a tiny angle and so would lengthen the columns.
#include "core/spectral/jacobi_rotations.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/dense/vectors.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

/// The multiples of x that are added to y, and of y to x.
struct Shears {
  double ofX;
  double ofY;
};

void shear(Packet ofX, Packet ofY, Packet& x, double* y) {
  const Packet between = pmadd(ofX, x, load(y));
  x = pmadd(ofY, between, x);
  store(y, pmadd(ofX, x, between));
}

/// Rotates x and y, and gives the product of the new x with `next`, which saves a pass over x.
double rotateAndDot(Shears shears, double* x, double* y, const double* next, Index size) {
  const Packet ofX = broadcast(shears.ofX);
  const Packet ofY = broadcast(shears.ofY);
  Packet sums[4] = {broadcast(0), broadcast(0), broadcast(0), broadcast(0)};
  const auto step = [&](Index i, Packet& sum) {
    Packet cells = load(x + i);
    const Packet other = load(next + i);
    shear(ofX, ofY, cells, y + i);
    store(x + i, cells);
    sum = pmadd(cells, other, sum);
  };
  Index i = 0;
  for (; i + 4 * kLanes <= size; i += 4 * kLanes) {
#pragma GCC unroll 4
    for (Index k = 0; k < 4; ++k) step(i + k * kLanes, sums[k]);
  }
  for (; i < size; i += kLanes) step(i, sums[0]);
  return sumOf((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

/// Records the rotations of one call. Nothing depends on the basis, so they are applied to it at the end, a strip of
/// rows at a time, with x in registers and the rest in the L1 cache.
class Log {
 public:
  void add(Index x, Index y, Shears shears) {
    if (runCount_ == 0 || runs_[runCount_ - 1].x != x) runs_[runCount_++].x = x;
    entries_[count_++] = {y, shears};
    runs_[runCount_ - 1].end = count_;
  }

  /// Applies the rotations to the rows of `basis` from `top` on.
  template <Index Packets = 6>
  void apply(MatrixView basis, Index top = 0) const {
    for (; top + Packets * kLanes <= basis.rows; top += Packets * kLanes) {
      double* const strip = basis.data + top;
      for (Index run = 0, k = 0; run < runCount_; ++run) {
        double* const x = strip + runs_[run].x * basis.colStride;
        Packet cells[Packets];
#pragma GCC unroll 6
        for (Index i = 0; i < Packets; ++i) cells[i] = load(x + i * kLanes);
        for (const Index end = runs_[run].end; k < end; ++k) {
          double* const y = strip + entries_[k].y * basis.colStride;
          const Packet ofX = broadcast(entries_[k].shears.ofX);
          const Packet ofY = broadcast(entries_[k].shears.ofY);
#pragma GCC unroll 6
          for (Index i = 0; i < Packets; ++i) shear(ofX, ofY, cells[i], y + i * kLanes);
        }
#pragma GCC unroll 6
        for (Index i = 0; i < Packets; ++i) store(x + i * kLanes, cells[i]);
      }
    }
    if constexpr (Packets > 1) apply<Packets - 1>(basis, top);
  }

 private:
  struct Entry {
    Index y;
    Shears shears;
  };
  /// The entries before `end` that share one x.
  struct Run {
    Index x;
    Index end;
  };

  Entry entries_[kMaxJacobiBlock * kMaxJacobiBlock];
  Run runs_[kMaxJacobiBlock];
  Index count_ = 0;
  Index runCount_ = 0;
};

/// One call's work on a block or a pair of blocks.
class Visit {
 public:
  explicit Visit(const JacobiColumns& all) : all_(all) {}

  /// Leaves out columns of zeros, and gives the number of columns so far.
  Index add(JacobiBlock block) {
    for (Index j = block.first; j < block.end; ++j) {
      columns_[count_] = {j, all_.matrix.col(j), 0};
      measure(columns_[count_]);
      if (columns_[count_].square > 0) ++count_;
    }
    return count_;
  }

  /// Makes column i orthogonal to each of those from `first` on, in turn.
  void rotateAgainst(Index i, Index first) {
    Column& x = columns_[i];
    bool isKnown = false;
    double product = 0;
    for (Index k = first; k < count_; ++k) {
      Column& y = columns_[k];
      if (!std::exchange(isKnown, false)) product = dot(x.cells, y.cells);
      if (product * product <= all_.tolerance * all_.tolerance * x.square * y.square) continue;
      largestSquaredCosine_ = std::max(largestSquaredCosine_, product * product / (x.square * y.square));
      const Column oldX = x;
      const Column oldY = y;
      const double* const next = columns_[std::min(k + 1, count_ - 1)].cells.data;
      product = rotateAndDot(planRotation(x, y, product), x.cells.data, y.cells.data, next, x.cells.size);
      // Recompute a squared norm that fell sharply, since its update lost digits to cancellation.
      isKnown = x.square > oldX.square / 4;
      if (!isKnown) measure(x);
      if (y.square <= oldY.square / 4) measure(y);
    }
  }

  /// Rotates the basis, and gives the largest cosine.
  double finish() const {
    if (!all_.basis.empty() && largestSquaredCosine_ > 0) log_.apply(all_.basis);
    return std::sqrt(largestSquaredCosine_);
  }

 private:
  struct Column {
    Index index;
    VectorView cells;
    /// The sum of the squares of the cells.
    double square;
  };

  /// Rescales the column where its length is far from 1.
  void measure(Column& column) const {
    column.square = dot(column.cells, column.cells);
    if (column.square > 0x1p-100 && column.square < 0x1p100) return;
    const double factor = normalisingFactor(maxAbs(column.cells));
    double& scale = all_.scales[column.index];
    scale /= factor;
    multiplyBy(scale > 0 ? factor : 0, column.cells);
    column.square = dot(column.cells, column.cells);
  }

  /// Finds the smaller rotation that makes x and y orthogonal, logs it and updates their squares. Gives its shears for
  /// the scaled cells. Nothing is divided by the ratio of the scales, so that may underflow.
  Shears planRotation(Column& x, Column& y, double product) {
    const double larger = std::max(all_.scales[x.index], all_.scales[y.index]);
    const double p = all_.scales[x.index] / larger;
    const double q = all_.scales[y.index] / larger;
    const double halfGap = (p * p * x.square - q * q * y.square) / 2;
    const double coupling = p * q * product;
    const double radius = std::sqrt(halfGap * halfGap + coupling * coupling);
    // These are two sides of a right triangle with the angle θ. The third is `coupling`.
    const double adjacent = std::abs(halfGap) + radius;
    const double hypotenuse = std::sqrt(2 * radius * adjacent);
    // The three functions of the angle are each divided by p q.
    const double opposite = halfGap < 0 ? -product : product;
    const double sine = opposite / hypotenuse;
    const double halfTangent = opposite / (hypotenuse + adjacent);
    const double tangent = opposite / adjacent;
    x.square += tangent * product * (q * q);
    y.square -= tangent * product * (p * p);
    log_.add(x.index, y.index, {-halfTangent * (p * q), sine * (p * q)});
    return {-halfTangent * (p * p), sine * (q * q)};
  }

  const JacobiColumns& all_;
  Column columns_[2 * kMaxJacobiBlock];
  Index count_ = 0;
  double largestSquaredCosine_ = 0;
  Log log_;
};

}  // namespace

double JacobiColumns::rotateWithin(JacobiBlock block) const {
  Visit visit(*this);
  const Index count = visit.add(block);
  for (Index i = 0; i < count; ++i) visit.rotateAgainst(i, i + 1);
  return visit.finish();
}

double JacobiColumns::rotateBetween(JacobiBlock first, JacobiBlock second) const {
  Visit visit(*this);
  const Index count = visit.add(first);
  visit.add(second);
  for (Index i = 0; i < count; ++i) visit.rotateAgainst(i, count);
  return visit.finish();
}

}  // namespace eigenstat::core
