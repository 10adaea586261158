#include "core/array/triangle_views.h"

#include <cmath>

#include "core/array/cell_map.h"
#include "core/array/elementwise.h"
#include "core/array/reductions.h"
#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/product.h"
#include "core/dense/triangular.h"

namespace eigenstat::core {
namespace {

constexpr Index kExpandedBlock = 96;

TriangleView diagonalBlock(TriangleView a, Index first, Index size) {
  return {a.cells.block(first, first, size, size), a.triangle, a.form};
}

Workspace expanded(TriangleView a, const Context& context) {
  Workspace dense(a.cells.rows, a.cells.cols);
  expandTriangle(a, dense, context);
  return dense;
}

/// c += a b for a square `a`, which is halved down to blocks of at most `leaf` rows. Only those are expanded.
void addProduct(TriangleView a, ConstMatrixView b, MatrixView c, Index leaf, const Context& context) {
  const Index n = a.cells.rows;
  if (n == 1 && a.form == TriangleForm::Zero) return;
  if (n <= leaf) return updateByProduct(expanded(a, context), b, c, Update::Add, context);
  const Index half = n > kExpandedBlock ? splitPoint(n) : n / 2;
  const Index rest = n - half;
  addProduct(diagonalBlock(a, 0, half), b.topRows(half), c.topRows(half), leaf, context.quiet());
  addProduct(diagonalBlock(a, half, rest), b.corner(half, 0), c.corner(half, 0), leaf, context.quiet());
  const bool isLower = a.triangle == Triangle::Lower;
  const ConstMatrixView below = (isLower ? a.cells : a.cells.transposed()).block(half, 0, rest, half);
  const bool isSymmetric = a.form == TriangleForm::Symmetric;
  if (isLower || isSymmetric) updateByProduct(below, b.topRows(half), c.corner(half, 0), Update::Add, context);
  if (!isLower || isSymmetric)
    updateByProduct(below.transposed(), b.corner(half, 0), c.topRows(half), Update::Add, context);
}

void requireUsableDiagonal(TriangleView a, const Context& context) {
  if (a.form == TriangleForm::Unit) return;
  for (Index i = 0; i < a.cells.rows; ++i) {
    const double pivot = a.form == TriangleForm::Zero ? 0 : a.cells(i, i);
    if (!std::isfinite(pivot)) reportNotFinite(expanded(a, context), "$a");
    if (pivot == 0)
      throw Error(kSingular, "expected $a to be invertible; it is singular, with 0 on its diagonal at row ", i);
  }
}

}  // namespace

void expandTriangle(TriangleView a, MatrixView out, const Context& context) {
  if (a.form == TriangleForm::Symmetric) {
    expectShape(a.cells, a.cells.rows, a.cells.rows);
    copy(a.triangle == Triangle::Lower ? a.cells : a.cells.transposed(), out, context);
    return mirrorLower(out, context);
  }
  copy(a.cells, out, context);
  keepTriangle(out, a.triangle, context);
  if (a.form == TriangleForm::Stored) return;
  for (Index i = 0; i < std::min(out.rows, out.cols); ++i) out(i, i) = a.form == TriangleForm::Unit ? 1 : 0;
}

void multiplyTriangle(TriangleView a, ConstMatrixView b, MatrixView c, const Context& context) {
  expectShape(b, a.cells.cols, c.cols);
  expectShape(c, a.cells.rows, b.cols);
  fill(c, 0);
  if (a.cells.empty() || c.empty()) return;
  const Index n = std::min(a.cells.rows, a.cells.cols);
  // If b is not finite, avoid expanding blocks: their zeros would spread NaN to rows that should not depend on it.
  const bool mayExpand =
      a.form == TriangleForm::Symmetric || std::isfinite(reduceAll(Reduction::Sum, b, false, context));
  addProduct(diagonalBlock(a, 0, n), b.topRows(n), c.topRows(n), mayExpand ? kExpandedBlock : 1, context);
  if (a.triangle == Triangle::Lower && a.cells.rows > n) multiply(a.cells.corner(n, 0), b, c.corner(n, 0), context);
  if (a.triangle == Triangle::Upper && a.cells.cols > n)
    updateByProduct(a.cells.corner(0, n), b.corner(n, 0), c, Update::Add, context);
}

void solveTriangle(TriangleView a, MatrixView b, const Context& context) {
  expect(a.form != TriangleForm::Symmetric, "a triangular matrix");
  expectShape(a.cells, b.rows, b.rows);
  expectColumnMajor(b, b.rows, b.cols);
  requireUsableDiagonal(a, context);
  // For one column the layout decides the order of the sums, so it has to be the same one always.
  Workspace spare;
  if (b.cols == 1 && a.cells.rowStride != 1) a.cells = spare = copyOf(a.cells, context);
  solveTriangular(a.cells, a.triangle, a.form == TriangleForm::Unit ? Diagonal::Unit : Diagonal::Stored, b, context);
  if (!std::isnan(maxAbs(b, context))) return;
  reportNotFinite(expanded(a, context), "$a");
  reportOverflow();
}

void updateTriangle(MatrixView a, Triangle triangle, double alpha, ConstMatrixView left, ConstMatrixView right,
                    const Context& context) {
  expectShape(a, left.rows, left.rows);
  expectShape(right, left.rows, left.cols);
  const Workspace scaled(left.rows, left.cols);
  combineCells(BinaryOperation::Mul, left, {&alpha, 1, 1}, scaled, context);
  Workspace spare;
  updateByProduct(scaled, copyIfOverlapping(a, right, spare, context).transposed(), a, Update::Add, context, triangle);
}

}  // namespace eigenstat::core
