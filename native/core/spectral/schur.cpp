#include "core/spectral/schur.h"

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/spectral/bulge.h"
#include "core/spectral/hessenberg.h"
#include "core/spectral/hessenberg_qr.h"
#include "core/spectral/schur_blocks.h"

namespace eigenstat::core {

Schur::Schur(MatrixView a, Index first, Index size, const Context& context)
    : basis(a.rows, a.rows), real(a.rows), imaginary(a.rows) {
  if (size < a.rows) setIdentity(basis);
  if (size > 0) iterate(a, first, size, context);
  for (Index i = 0; i < a.rows; ++i) {
    const auto startsBlock = [&] { return i + 1 < a.rows && a(i + 1, i) != 0; };
    // Rounding can make a double root real.
    if (startsBlock()) splitIfReal(a, basis, i);
    real[i] = a(i, i);
    if (!startsBlock()) continue;
    const ValuePair values = blockValues(a, i);
    real[i] = real[i + 1] = values.first;
    imaginary[i] = values.imaginary;
    imaginary[++i] = -values.imaginary;
  }
}

void Schur::iterate(MatrixView a, Index first, Index size, const Context& context) {
  const MatrixView block = a.block(first, first, size, size);
  const MatrixView q = basis.block(first, first, size, size);
  const Workspace padded(paddedRows(size), size);
  const MatrixView h = padded.topRows(size);
  copy(block, h, context.quiet());
  const double factor = normalise(h, maxAbs(h, context), context);
  reduceToHessenberg(h, q, context.part(0, 0.35));
  hessenbergQr(h, q, context.part(0.35, 1));
  forEachColumn(h, context, [&](Index j) { divideBy(factor, h.col(j)); });
  copy(h, block, context.quiet());
  transformAround(a, {first, first + size}, q, context.quiet());
}

}  // namespace eigenstat::core
