// A symmetric matrix of each kind, as the search multiplies by it.
import type { Check } from '../../checks/check.js';
import { polynomialsOf } from '../../lanczos/polynomials.js';
import type { Interval, Product, SymmetricMap } from '../../lanczos/problem.js';
import type { Matrix } from '../../matrix/matrix.js';
import { unfilledMatrix } from '../../matrix/operands.js';
import { allocate } from '../../matrix/storage.js';
import { run } from '../../native/call.js';
import type { Compressed } from '../../native/sparse-kernels.js';
import { kernel, part, pause, type Steps } from '../../native/steps.js';
import type { Chebyshev } from '../../native/truncated-kernels.js';
import type { Multiply } from '../operator.js';

const UNBOUNDED: Interval = { lowest: Number.NEGATIVE_INFINITY, highest: Number.POSITIVE_INFINITY };
/** The bounds of a product of a matrix with its transpose. */
export const NOT_NEGATIVE: Interval = { ...UNBOUNDED, lowest: 0 };
/** Loose enough for an operator that works in single precision, or solves a system roughly. */
const VISIBLE_ASYMMETRY = 1e-5;
/** p(t) = t */
export const PLAIN: Chebyshev = [1, 0, 1];

/** Room for sparseTransposedTimes to lay out vectors of this many rows. */
export function scratchFor(check: Check, rows: number): Float64Array {
  return allocate(check, rows + 1, 4);
}

/** Both triangles with the same bits, and bounds on the eigenvalues. */
export function* inspectSparse(given: Compressed): Steps<{ matrix: Compressed; bounds: Interval }> {
  const facts = yield* part(0, 0, kernel('inspectSparse', given));
  if (facts.isMirrored) return { matrix: given, bounds: facts };
  const matrix = yield* part(0, 0, kernel('symmetriseSparse', given));
  return { matrix, bounds: yield* part(0, 0, kernel('inspectSparse', matrix)) };
}

export function sparseMap(check: Check, a: Compressed, bounds: Interval, width: number): SymmetricMap {
  const scratch = scratchFor(check, 2 * a[0]);
  const times =
    (polynomial: Chebyshev): Product =>
    (x, y) =>
      kernel('sparseTransposedTimes', [...a, ...polynomial, x, y, scratch]);
  return { size: a[0], width, times: times(PLAIN), polynomials: { bounds, times } };
}

export function denseMap(a: Matrix, width: number): SymmetricMap {
  return { size: a.rows, width, times: (x, y) => kernel('tallTimes', [a, undefined, x, y]) };
}

export function operatorMap(
  check: Check,
  multiply: Multiply,
  size: number,
  width: number,
  bounds: Interval = UNBOUNDED,
): SymmetricMap {
  const times: Product = function* (x, y) {
    multiply(x, y);
    yield* pause();
  };
  return {
    size,
    width,
    times,
    polynomials: polynomialsOf(check, times, bounds),
    checkAsymmetry(asymmetry, locked) {
      if (locked > 0 || asymmetry <= VISIBLE_ASYMMETRY) return;
      const got = `xᵀ(a y) and yᵀ(a x) that differ by ${asymmetry.toPrecision(2)} of its size`;
      throw check.error('ERR_NOT_SYMMETRIC', `expected a to be symmetric; got ${got}`);
    },
  };
}

/** A fixed random vector of length 1, its product, and a power of two near that product's length. */
export function probe(
  check: Check,
  multiply: Multiply,
  rows: number,
  cols: number,
  seed: number,
): { x: Matrix; y: Matrix; unit: number } {
  const [x, y] = [unfilledMatrix(check, cols, 1), unfilledMatrix(check, rows, 1)];
  run(check, 'startLanczos', x, 0, 1, 0, seed);
  multiply(x, y);
  const exponent = Math.round(Math.log2(y.norm() || 1));
  return { x, y, unit: 2 ** Math.min(Math.max(exponent, -1000), 1000) };
}
