#include "core/dense/qr_entry.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/qr.h"

namespace eigenstat::core {
namespace {

void load(ConstMatrixView a, MatrixView packed, ConstVectorView taus, const Context& context) {
  expect(!a.empty(), "a matrix that is not empty");
  expectColumnMajor(packed, a.rows, a.cols);
  expectSize(taus, std::min(a.rows, a.cols));
  loadFinite(a, "$a", packed, context);
}

}  // namespace

void householderQr(ConstMatrixView a, MatrixView packed, VectorView taus, const Context& context) {
  load(a, packed, taus, context);
  factorQr(packed, taus, context);
  requireNoOverflow(packed, context);
}

Index pivotedQr(ConstMatrixView a, double threshold, MatrixView packed, VectorView taus, IndexView order,
                const Context& given) {
  // Stay serial if the matrix fits one core's cache, since a second thread would only move it between caches.
  const Context context = given.sizedFor(passWork(a) / 4);
  expectSize(order, a.cols);
  load(a, packed, taus, context);
  factorPivotedQr(packed, taus, order, PivotTies::FirstInPlace, context);
  requireNoOverflow(packed, context);
  return countPivotsAbove(packed, threshold * std::abs(packed(0, 0)));
}

Index orderedQr(ConstMatrixView a, double tol, MatrixView packed, VectorView taus, IndexView order,
                const Context& context) {
  expectSize(order, a.cols);
  load(a, packed, taus, context);
  const Index rank = factorOrderedQr(packed, taus, order, tol, context);
  requireNoOverflow(packed, context);
  return rank;
}

Index completeOrthogonal(ConstMatrixView a, double threshold, MatrixView packed, VectorView taus, IndexView order,
                         MatrixView rowPacked, VectorView rowTaus, const Context& context) {
  expectColumnMajor(rowPacked, a.cols, taus.size);
  expectSize(rowTaus, taus.size);
  const Index rank = pivotedQr(a, threshold, packed, taus, order, context.part(0, 0.7));
  if (rank == a.cols) return rank;
  const MatrixView rows = rowPacked.leftCols(rank);
  copy(packed.topRows(rank).transposed(), rows, context);
  keepTriangle(rows, Triangle::Lower, context);
  factorQr(rows, rowTaus.head(rank), context.part(0.7, 1));
  requireNoOverflow(rows, context);
  return rank;
}

}  // namespace eigenstat::core
