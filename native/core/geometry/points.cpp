#include "core/geometry/points.h"

#include "core/array/cell_map.h"

namespace eigenstat::core {
namespace {

constexpr Index kTilePoints = 512;
constexpr Index kMaxPointsPerTask = 128 * kTilePoints;

struct Coefficients {
  double rows[4][4];
};

/// For packed points; the compiler vectorises it. Sums run from left to right and are not fused, as in
/// lib/geometry/rows.ts, so that a point has the same bits alone and in a cloud.
template <int Dim, bool Divides>
void movePacked(const Coefficients m, const double* __restrict from, double* __restrict to, Index count) {
  for (Index j = 0; j < count; ++j) {
    const auto rowTimesPoint = [&](int i) {
      double sum = m.rows[i][0] * from[j * Dim];
      for (int k = 1; k < Dim; ++k) sum += m.rows[i][k] * from[j * Dim + k];
      return sum + m.rows[i][Dim];
    };
    for (int i = 0; i < Dim; ++i) to[j * Dim + i] = Divides ? rowTimesPoint(i) / rowTimesPoint(Dim) : rowTimesPoint(i);
  }
}

/// By the dimension, and then by whether to divide.
constexpr decltype(&movePacked<2, false>) kMovers[2][2] = {{movePacked<2, false>, movePacked<2, true>},
                                                           {movePacked<3, false>, movePacked<3, true>}};

bool isPacked(ConstMatrixView a) { return a.rowStride == 1 && a.colStride == a.rows; }

}  // namespace

void transformPoints(ConstMatrixView transform, ConstMatrixView points, MatrixView out, const Context& context) {
  const Index dim = points.rows;
  expect(dim == 2 || dim == 3, "points in two or three dimensions");
  const bool divides = transform.rows > dim;
  expectShape(transform, divides ? dim + 1 : dim, dim + 1);
  expectShape(out, dim, points.cols);
  Coefficients m{};
  for (Index i = 0; i < transform.rows; ++i) {
    for (Index j = 0; j < transform.cols; ++j) m.rows[i][j] = transform(i, j);
  }
  const auto move = kMovers[dim - 2][divides];

  const bool isInPlace =
      points.data == out.data && points.rowStride == out.rowStride && points.colStride == out.colStride;
  Workspace spare;
  if (!isInPlace) points = copyIfOverlapping(out, points, spare, context);
  const Index perTask = std::min(roundUp(points.cols / 8 + 1, kTilePoints), kMaxPointsPerTask);
  context.sizedFor(passWork(points)).parallelRanges(points.cols, perTask, [&](Index first, Index count) {
    alignas(64) double buffers[2][3 * kTilePoints];
    for (Index j = first; j < first + count; j += kTilePoints) {
      const Index size = std::min(kTilePoints, first + count - j);
      const double* from = points.at(0, j);
      if (!isPacked(points)) {
        stageTile(points.middleCols(j, size), {buffers[0], dim, size});
        from = buffers[0];
      } else if (isInPlace) {
        std::copy_n(from, dim * size, buffers[0]);
        from = buffers[0];
      }
      move(m, from, isPacked(out) ? out.at(0, j) : buffers[1], size);
      if (!isPacked(out)) stageTile({buffers[1], dim, size}, out.middleCols(j, size));
    }
  });
}

}  // namespace eigenstat::core
