// A complex LU on the real kernels. A factored column is held with each cell p + qi as the block [p −q; q p], and a
// real product of such columns with interleaved ones is the complex product. The other columns stay interleaved, so the
// work is half that of a real matrix of twice the size.
#include "core/complex/square_solve.h"

#include <cmath>

#include "core/complex/interleaved.h"
#include "core/dense/copy.h"
#include "core/dense/lu.h"
#include "core/dense/lu_factor.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// Multiplies interleaved cells by c − si.
void timesConjugate(double c, double s, VectorView cells) {
  // GCC fuses alternating sums and differences of products even when contraction is off, and equal products then fail
  // to cancel. The volatile hides the minus sign from it.
  const volatile double negated = -s;
  const double minusS = negated;
  for (Index i = 0; i < cells.size; i += 2) {
    const double re = cells[i];
    cells[i] = c * re + s * cells[i + 1];
    cells[i + 1] = c * cells[i + 1] + minusS * re;
  }
}

/// No cell may be much larger than the pivot re + im·i. One that equals it gives exactly 1.
void divideByPivot(double re, double im, VectorView cells) {
  if (re == 0 && im == 0) return;
  const double factor = normalisingFactor(std::max(std::abs(re), std::abs(im)));
  re *= factor;
  im *= factor;
  multiplyBy(factor, cells);
  timesConjugate(re, im, cells);
  divideBy(re * re + im * im, cells);
}

/// A pivot's imaginary part is kept to the right of its real part, since the cell below belongs to L.
Rotation pivotAt(ConstMatrixView a, Index j) { return {a(j, j), a(j, j + 1)}; }

void factorLeaf(MatrixView a, IndexView swaps) {
  for (Index j = 0; j < a.cols; j += 2) {
    eliminateInColumn(a, j);
    const Index pivot = j + pivotOf(a.col(j).from(j)) / 2 * 2;
    for (Index part = 0; part < 2; ++part) {
      swaps[j + part] = static_cast<std::int32_t>(pivot + part);
      for (Index k = 0; k < a.cols; k += k < j ? 1 : 2) std::swap(a(j + part, k), a(pivot + part, k));
    }
    a(j, j + 1) = std::exchange(a(j + 1, j), 0.0);
    a(j + 1, j + 1) = pivotAt(a, j).length;
    const VectorView below = a.col(j).from(j + 2);
    divideByPivot(a(j, j), a(j, j + 1), below);
    timesImaginaryUnit(below, a.col(j + 1).from(j + 2));
  }
}

}  // namespace

void solveSquareComplex(MatrixView work, MatrixView b, const Context& context) {
  const Index size = work.rows;
  const double share = static_cast<double>(size) / static_cast<double>(size + 6 * b.cols + 1);
  const Context factoring = forFactorisation(size, context.part(0, share));
  const ConstMatrixView a = evenColumns(work);
  const double norm = oneNorm(a, factoring);
  const Indices swaps = factorLu(work, {2, factorLeaf}, factoring);

  // Rotate the phase of each column of U so that its pivot is real, which makes the blocks a real triangular matrix.
  // The solution is corrected by the same phases afterwards.
  std::vector<Rotation> phases;
  for (Index j = 0; j < size; j += 2) phases.push_back(pivotAt(work, j));
  forEachColumn(a, factoring, [&](Index k) {
    const Index j = 2 * k;
    const VectorView above = work.col(j).head(j);
    timesConjugate(phases[k].c, phases[k].s, above);
    timesImaginaryUnit(above, work.col(j + 1).head(j));
    work(j, j) = phases[k].length;
    work(j, j + 1) = 0;
  });
  solveFactored(work, swaps, norm, kEpsilon, b, context.part(share, 1));
  forEachColumn(b, context, [&](Index j) {
    for (Index k = 0; k < a.cols; ++k) timesConjugate(phases[k].c, phases[k].s, b.col(j).segment(2 * k, 2));
  });
}

}  // namespace eigenstat::core
