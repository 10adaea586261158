#include "core/dense/input.h"

#include <atomic>
#include <cmath>
#include <cstring>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

template <class Measure>
Vector measureColumns(ConstMatrixView a, const Context& context, const Measure& measure) {
  Vector sizes(a.cols);
  forEachColumn(a, context, [&](Index j) { sizes[j] = measure(a.col(j)); });
  return sizes;
}

/// Copies `a` to a matrix with contiguous columns, and applies `measure` to each column while it is still in cache.
Vector copyMeasuring(ConstMatrixView a, MatrixView to, double (*measure)(ConstVectorView), const Context& context) {
  constexpr Index kMaxRows = 1 << 15;
  expectShape(to, a.rows, a.cols);
  if (a.empty()) return {};
  if (a.rowStride != 1 || a.rows > kMaxRows) {
    copy(a, to, context);
    return measureColumns(to, context, measure);
  }
  Vector sizes(a.cols);
  forColumnRanges(a, context, [&](Index first, Index count) {
    copyTile(a.middleCols(first, count), to.middleCols(first, count));
    for (Index j = first; j < first + count; ++j) sizes[j] = measure(to.col(j));
  });
  return sizes;
}

/// Whether the two triangles have the same bits, as they mostly do.
bool isExactlySymmetric(ConstMatrixView a, const Context& context) {
  std::atomic<bool> same{true};
  context.quiet().sizedFor(passWork(a)).parallelRanges(a.cols, kMirrorEdge, [&](Index first, Index count) {
    if (same && !equalsMirror(a, first, count)) same = false;
  });
  return same;
}

/// findAsymmetry, given the largest magnitude in each column.
std::optional<Cell> compareWithMirror(ConstMatrixView a, const Vector& maxima, double tolerance,
                                      const Context& context) {
  Vector roots = maxima;
  for (double& root : roots) root = std::sqrt(root);
  std::vector<std::optional<Cell>> found(ceilDiv(a.cols, kMirrorEdge));
  context.quiet().sizedFor(passWork(a)).parallelRanges(a.cols, kMirrorEdge, [&](Index first, Index count) {
    double cells[kMirrorEdge * kMirrorEdge];
    for (Index top = first; top < a.rows && !found[first / kMirrorEdge]; top += kMirrorEdge) {
      const MatrixView image(cells, std::min(kMirrorEdge, a.rows - top), count);
      copyTile(a.block(first, top, count, image.rows).transposed(), image);
      for (Index j = first; j < first + count && !found[first / kMirrorEdge]; ++j) {
        const double* const column = a.at(top, j);
        const double* const mirrored = image.at(0, j - first);
        const auto differs = [&](Index i) {
          return std::abs(column[i] - mirrored[i]) > tolerance * roots[j] * roots[top + i];
        };
        // Counted first, since a loop without an exit is vectorised.
        Index differing = 0;
        for (Index i = 0; i < image.rows; ++i) differing += differs(i);
        for (Index i = 0; differing > 0 && !found[first / kMirrorEdge]; ++i) {
          if (differs(i)) found[first / kMirrorEdge] = Cell{top + i, j};
        }
      }
    }
  });
  for (const auto& cell : found) {
    if (cell) return cell;
  }
  return std::nullopt;
}

}  // namespace

Vector columnMaxima(ConstMatrixView a, const Context& context) {
  return measureColumns(a, context, [](ConstVectorView column) { return maxAbs(column); });
}

double maxAbs(ConstMatrixView a, const Context& context) {
  if (a.empty()) return 0;
  if (!a.hasContiguousColumns()) a = a.transposed();
  expect(a.hasContiguousColumns(), "contiguous rows or columns");
  return maxAbs(columnMaxima(a, context));
}

double oneNorm(ConstMatrixView a, const Context& context) { return maxAbs(measureColumns(a, context, sumAbs)); }

void reportNotFinite(ConstMatrixView a, const char* name) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) {
      if (std::isfinite(a(i, j))) continue;
      throw Error(kNotFinite, "expected ", name, " to be finite; got ", a(i, j), " at row ", i, ", column ", j);
    }
  }
}

void reportNotFinite(ConstVectorView x, const char* name) {
  for (Index i = 0; i < x.size; ++i) {
    if (!std::isfinite(x[i])) throw Error(kNotFinite, "expected ", name, " to be finite; got ", x[i], " at index ", i);
  }
}

void reportOverflow() {
  throw Error(kNotFinite, "expected $a to give a finite result; it overflows, so rescale the input");
}

void requireNoOverflow(ConstMatrixView result, const Context& context) {
  if (std::isnan(maxAbs(result, context))) reportOverflow();
}

double loadFinite(ConstMatrixView a, const char* name, MatrixView to, const Context& context) {
  const bool byColumns = to.hasContiguousColumns();
  expect(byColumns || to.empty() || to.transposed().hasContiguousColumns(), "contiguous rows or columns");
  const double largest =
      maxAbs(copyMeasuring(byColumns ? a : a.transposed(), byColumns ? to : to.transposed(), maxAbs, context));
  if (std::isnan(largest)) reportNotFinite(to, name);
  return largest;
}

double loadWithOneNorm(ConstMatrixView a, MatrixView to, const Context& context) {
  expectColumnMajor(to, a.rows, a.cols);
  const double norm = maxAbs(copyMeasuring(a, to, sumAbs, context));
  if (!std::isnan(norm)) return norm;
  reportNotFinite(to, "$a");
  reportOverflow();
}

void loadRightHandSide(ConstMatrixView b, MatrixView to, const Context& context) { loadFinite(b, "b", to, context); }

void loadSymmetric(ConstMatrixView a, std::optional<Triangle> triangle, MatrixView to, const Context& context) {
  expectColumnMajor(to, a.rows, a.rows);
  if (triangle) {
    copy(a, to, context);
    keepTriangle(to, *triangle, context);
  }
  const Vector maxima = triangle ? columnMaxima(to, context) : copyMeasuring(a, to, maxAbs, context);
  if (std::isnan(maxAbs(maxima))) reportNotFinite(to, "$a");
  if (!triangle && isExactlySymmetric(to, context)) return;
  if (const auto cell = triangle ? std::nullopt : compareWithMirror(to, maxima, kVisibleAsymmetry, context)) {
    const auto [i, j] = *cell;
    throw Error(kNotSymmetric, "expected $a to be symmetric; got ", to(i, j), " at row ", i, ", column ", j, " but ",
                to(j, i), " at row ", j, ", column ", i);
  }
  mirrorLower(triangle == Triangle::Upper ? to.transposed() : to, context);
}

bool equalsMirror(ConstMatrixView a, Index first, Index count) {
  double cells[kMirrorEdge * kMirrorEdge];
  for (Index top = first; top < a.rows; top += kMirrorEdge) {
    const MatrixView image(cells, std::min(kMirrorEdge, a.rows - top), count);
    copyTile(a.block(first, top, count, image.rows).transposed(), image);
    for (Index j = 0; j < count; ++j) {
      if (std::memcmp(a.at(top, first + j), image.at(0, j), image.rows * sizeof(double)) != 0) return false;
    }
  }
  return true;
}

std::optional<Cell> findAsymmetry(ConstMatrixView a, double tolerance, const Context& context) {
  return compareWithMirror(a, columnMaxima(a, context), tolerance, context);
}

double normalise(MatrixView a, double largest, const Context& context) {
  const double factor = normalisingFactor(largest);
  forEachColumn(a, context, [&](Index j) { multiplyBy(factor, a.col(j)); });
  return factor;
}

}  // namespace eigenstat::core
