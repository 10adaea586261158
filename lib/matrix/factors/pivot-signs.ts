import type { Check } from '../../checks/check.js';
import { run } from '../../native/call.js';
import type { Strided } from '../../native/kernels.js';
import { columnMajor, newLayout } from '../storage.js';
import { blockOf, cellAt, transposed } from '../views.js';

/** The largest fraction of a diagonal cell that may be rounding error, as kNegligible in native/core/dense/ldlt.cpp. */
const NEGLIGIBLE = 1e-8;

/** For each diagonal cell of L D Lᵀ, the root of the sum of its terms' magnitudes. */
function rootsOfDiagonal(check: Check, l: Strided, d: Float64Array): Float64Array {
  const rootsOfPivots = d.map((pivot) => Math.sqrt(Math.abs(pivot)));
  const terms = newLayout(check, l.rows, l.cols);
  run(check, 'combineCells', 'mul', l, columnMajor(rootsOfPivots, 1, d.length), terms);
  const roots = new Float64Array(l.rows);
  run(check, 'reduceColumns', 'norm', transposed(terms), false, roots);
  return roots;
}

/**
 * Whether pivot k contributes almost nothing to the matrix, and could be due to rounding in its cells. The pivot is wᵀ
 * A w for w = L⁻ᵀ eₖ, so its error is about epsilon times Σ wᵢ² aᵢᵢ, which can far exceed its own terms.
 */
function isRounding(check: Check, l: Strided, d: Float64Array, roots: Float64Array, k: number): boolean {
  const rootOfPivot = Math.sqrt(Math.abs(d[k]));
  if (roots.some((root, i) => ((cellAt(l, i, k) * rootOfPivot) / root) ** 2 > NEGLIGIBLE)) return false;
  const w = newLayout(check, k + 1, 1);
  w.data[k] = 1;
  run(check, 'solveTriangular', transposed(blockOf(l, 0, 0, k + 1, k + 1)), 'upper', 'unit', w);
  const magnification = w.data.reduce((sum, weight, i) => sum + ((weight * roots[i]) / rootOfPivot) ** 2, 0);
  return magnification * Math.max(d.length, 8) * Number.EPSILON >= 1;
}

/** Whether L D Lᵀ is semidefinite with this sign, but for rounding. */
export function isSemidefinite(check: Check, l: Strided, d: Float64Array, sign: 1 | -1): boolean {
  let roots: Float64Array | undefined;
  return d.every((pivot, k) => {
    if (sign * pivot >= 0) return true;
    roots ??= rootsOfDiagonal(check, l, d);
    return isRounding(check, l, d, roots, k);
  });
}
