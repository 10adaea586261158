import { findEigenpairs } from '../../lanczos/eigenpairs.js';
import { polynomialsOf } from '../../lanczos/polynomials.js';
import { RANGE } from '../../lanczos/problem.js';
import type { Matrix, MatrixLike } from '../../matrix/matrix.js';
import { newMatrix, unfilledMatrix } from '../../matrix/operands.js';
import { type Heavy, heavySteps } from '../../native/heavy.js';
import { kernel, part } from '../../native/steps.js';
import type { Operator } from '../operator.js';
import type { SparseMatrix } from '../sparse-matrix.js';
import { blockWidth, MAX_STEPS, readOperand, readTolerance, withOwnCells } from './operand.js';
import { NOT_NEGATIVE } from './symmetric.js';
import { tallFormOf } from './tall.js';

/** The options of `svds`. */
export interface SvdsOptions {
  /** Subtracts each column's mean. */
  center?: boolean | undefined;
  /** Divides each column by its standard deviation, or without `center` by its root mean square, as R's `scale` does. */
  scale?: boolean | undefined;
  /** On each triplet's residual ‖aᵀ u − d v‖, relative to its value; 1e-10 by default. */
  tol?: number | undefined;
}

/** What `svds` gives. */
export interface SvdsResult {
  /** The singular values, in descending order. */
  d: Float64Array;
  /** The left vectors, rows × k, which are orthonormal. */
  u: Matrix;
  /** The right vectors, cols × k. Each one's element of largest magnitude is positive. */
  v: Matrix;
}

/**
 * The `k` largest singular values and their vectors, as RSpectra's `svds` and irlba. `center` and `scale` make no dense
 * copy. The start is fixed, so a call gives the same result every time.
 * @throws `ERR_NOT_FINITE`, `ERR_NO_CONVERGENCE`, or `ERR_VALUE` for a constant column under `scale`.
 * @example
 * svds(SparseMatrix.fromDense([[3, 0], [0, -4], [0, 0]]), 1).d; // Float64Array [4]
 */
export const svds: Heavy<[a: SparseMatrix | MatrixLike | Operator, k: number], SvdsOptions, SvdsResult> = heavySteps(
  { name: 'svds', operands: ['a', 'k'], options: ['center', 'scale', 'tol'] },
  function* ({ check, options, isAsync }, given, k) {
    const center = check.flag('center', options.center) ?? false;
    const scale = check.flag('scale', options.scale) ?? false;
    const tolerance = readTolerance(check, options.tol);
    const a = readOperand(check, given, true);
    const [size, length] = [Math.min(a.rows, a.cols), Math.max(a.rows, a.cols)];
    const count = check.integer('k', k, 1, size);
    const [products, long] = [unfilledMatrix(check, length, count), newMatrix(check, length, count)];
    const tall = yield* tallFormOf(check, isAsync ? withOwnCells(check, a) : a, { center, scale });

    const graded = { range: RANGE, noise: length * (4 * Number.EPSILON) ** 2, magnitude: tall.magnitude ** 2 };
    // A dense matrix's products cost too much for a filter to save anything.
    const polynomials = a.kind === 'dense' ? undefined : polynomialsOf(check, tall.normal, NOT_NEGATIVE);
    const { vectors: short } = yield* findEigenpairs(
      check,
      { size, width: blockWidth(a, count), times: tall.normal, polynomials },
      { count, which: 'LA', tolerance, maxSteps: MAX_STEPS, advice: 'loosen tol', graded },
    );
    // The values come from the matrix itself, since their squares have lost the small ones' digits.
    const [d, turn] = [new Float64Array(count), newMatrix(check, count, count)];
    yield* part(0, 0, tall.times(short, products));
    yield* part(0, 0, kernel('svd', [products, 'divide-and-conquer', d, long, turn]));
    yield* part(0, 0, kernel('recombine', [short, turn]));
    const [u, v] = a.rows > a.cols ? [long, short] : [short, long];
    yield* part(0, 0, kernel('fixSigns', [v, u]));
    if (Number.isFinite(d[0] * tall.unit())) return { d: d.map((value) => value * tall.unit()), u, v };
    throw check.error('ERR_NOT_FINITE', 'expected a to give a finite result; it overflows, so rescale the input');
  },
);
