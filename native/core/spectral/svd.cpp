#include "core/spectral/svd.h"

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/qr.h"
#include "core/dense/tall_qr.h"
#include "core/dense/tree_qr.h"
#include "core/dense/vectors.h"
#include "core/spectral/bidiagonal.h"
#include "core/spectral/bidiagonal_qr.h"
#include "core/spectral/bidiagonal_svd.h"
#include "core/spectral/jacobi_svd.h"

// Below, `a` is at least as tall as it is wide and is overwritten. Where no vectors are wanted, u and v are empty;
// otherwise u comes in as the identity, unless it is written whole.
namespace eigenstat::core {
namespace {

void byBidiagonalising(MatrixView a, VectorView values, MatrixView u, MatrixView v, const Context& context) {
  const Index n = a.cols;
  const double share = u.empty() ? 0.8 : 0.5;
  Bidiagonal form(a, context.part(0, share));
  const Workspace left(u.empty() ? 0 : n, n);
  const Workspace right(left.rows, n);
  if (u.empty()) {
    iterateBidiagonal(form.diagonal, form.offDiagonal, left, right, context.part(share, 1));
  } else {
    bidiagonalSvd(form.diagonal, form.offDiagonal, left, right, context.part(share, 0.75));
  }
  multiplyBy(-1, form.diagonal);
  const Indices descending = ascendingOrder(form.diagonal);
  for (Index k = 0; k < n; ++k) values[k] = -form.diagonal[descending[k]];
  if (u.empty()) return;
  gatherColumns(left, descending, u.block(0, 0, n, n), context);
  gatherColumns(right, descending, v, context);
  form.applyQ(u, context.part(0.75, 0.88));
  form.applyP(v, context.part(0.88, 1));
}

void byQrFirst(MatrixView a, VectorView values, MatrixView u, MatrixView v, const Context& context) {
  const Index n = a.cols;
  const double share = static_cast<double>(a.rows) / static_cast<double>(a.rows + 4 * n) * (u.empty() ? 1 : 0.5);
  const double end = u.empty() ? 1 : 1 - share;
  Vector taus(n);
  factorQr(a, taus, context.part(0, share));
  const Workspace r = copyOf(a.topRows(n), context);
  keepTriangle(r, Triangle::Upper, context);
  const MatrixView top = u.empty() ? u : u.block(0, 0, n, n);
  byBidiagonalising(r, values, top, v, context.part(share, end));
  if (u.empty()) return;
  Reflectors{a, taus}.apply(u, context.part(end, 1));
}

/// The SVD through a TreeQr, which reads `a` in place and keeps the reflectors in u. Returns false, leaving u
/// undefined, if `a` is not finite or is so large or small that it must be scaled first.
bool byTreeQr(ConstMatrixView a, VectorView values, MatrixView u, MatrixView v, const Context& context) {
  std::optional<TreeQr> qr;
  if (!u.empty()) qr.emplace(a, u, context.part(0, 0.4));
  const Workspace r = qr ? copyOf(qr->r, context) : tallTriangle(rowsOf(a), context.part(0, 0.9));
  const double largest = maxAbs(r, context);
  if (largest != 0 && !isSafeSumOfSquares(largest * largest)) return false;
  const double factor = normalise(r, largest, context);
  const Workspace small(v.rows, v.cols);
  setIdentity(small);
  byBidiagonalising(r, values, small, v, context.quiet());
  divideBy(factor, values);
  if (qr) qr->multiplyQ(small, context.part(0.4, 1));
  return true;
}

void expectVectors(MatrixView vectors, Index rows, Index count) {
  expectColumnMajor(vectors, rows, vectors.cols == rows ? rows : count);
}

}  // namespace

void svd(ConstMatrixView a, SvdMethod method, VectorView values, std::optional<MatrixView> u,
         std::optional<MatrixView> v, const Context& context) {
  const bool wide = a.cols > a.rows;
  const Index n = std::min(a.rows, a.cols);
  expect(n > 0 && u.has_value() == v.has_value(), "a matrix that is not empty, and both sets of vectors or neither");
  expectSize(values, n);
  if (u) {
    expectVectors(*u, a.rows, n);
    expectVectors(*v, a.cols, n);
  }
  const MatrixView left = (wide ? v : u).value_or(MatrixView());
  const MatrixView right = (wide ? u : v).value_or(MatrixView());
  const ConstMatrixView upright = wide ? a.transposed() : a;
  const bool byTree = method != SvdMethod::Jacobi && left.cols <= n && TreeQr::suits(upright);
  if (byTree && byTreeQr(upright, values, left, right, context)) return;

  const Workspace tall(upright.rows, n);
  const double largest = loadFinite(a, "$a", wide ? tall.transposed() : MatrixView(tall), context);
  if (method == SvdMethod::Jacobi) return jacobiSvd(tall, largest, values, left, right, context);

  const double factor = normalise(tall, largest, context);
  if (!byTree) setIdentity(left);

  if (byTree) {
    byTreeQr(tall, values, left, right, context);
  } else if (2 * tall.rows > 3 * n) {
    byQrFirst(tall, values, left, right, context);
  } else {
    byBidiagonalising(tall, values, left, right, context);
  }
  divideBy(factor, values);
  requireNoOverflow(asColumn(values), context);
}

}  // namespace eigenstat::core
