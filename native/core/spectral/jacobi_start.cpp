// Each group is multiplied by the eigenvectors of its cross-product. Errors in those cost sweeps but not accuracy: an
// orthogonal factor on the right preserves the singular values, and its rounding error is small relative to each row.
// That suffices, since after a pivoted QR the small singular values come from the scaling of the rows.
#include "core/spectral/jacobi_start.h"

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/spectral/symmetric_eigen.h"

namespace eigenstat::core {
namespace {

/// The smallest norm in a group, relative to its first column. The cross-product squares this ratio.
constexpr double kMinRatio = 0x1p-16;
/// A smaller group is left to the Jacobi rotations, which are faster for it.
constexpr Index kMinGroup = 16;

Workspace rightVectors(ConstMatrixView group, const Context& context) {
  const Workspace scaled = copyOf(group, context);
  normalise(scaled, maxAbs(scaled, context), context);
  const Workspace cross(group.cols, group.cols);
  multiplyByOwnTranspose(scaled.transposed(), cross, context.part(0, 0.1));
  Vector squares(group.cols);
  Workspace vectors(group.cols, group.cols);
  symmetricEigenInPlace(cross, Order::Descending, squares, vectors, context.part(0.1, 1));
  // An error in the length of a vector would pass straight into its singular value.
  forEachColumn(vectors, context, [&](Index j) { divideBy(norm(vectors.col(j)), vectors.col(j)); });
  return vectors;
}

void multiplyInPlace(MatrixView a, ConstMatrixView factor, const Context& context) {
  multiply(copyOf(a, context), factor, a, context);
}

}  // namespace

void startJacobi(MatrixView lower, MatrixView basis, const Context& context) {
  const Index n = lower.cols;
  for (Index first = 0, end = 0; first < n; first = end) {
    const double least = kMinRatio * norm(lower.col(first));
    for (end = first + 1; end < n && norm(lower.col(end)) > least;) ++end;
    const Index count = end - first;
    if (count < kMinGroup) continue;
    const Context step = context.cubicPart(first, end, n);
    const MatrixView group = lower.corner(first, first).leftCols(count);
    const Workspace vectors = rightVectors(group, step.part(0, 0.8));
    multiplyInPlace(group, vectors, step.part(0.8, 0.9));
    if (!basis.empty()) multiplyInPlace(basis.middleCols(first, count), vectors, step.part(0.9, 1));
  }
}

}  // namespace eigenstat::core
