import type { Check } from '../../checks/check.js';
import { type Eigenpairs, findEigenpairs, sortAndFixSigns } from '../../lanczos/eigenpairs.js';
import type { Goal } from '../../lanczos/problem.js';
import type { Matrix, MatrixLike } from '../../matrix/matrix.js';
import { requireSquare } from '../../matrix/shapes.js';
import { type Heavy, heavySteps } from '../../native/heavy.js';
import { kernel, part, type Steps } from '../../native/steps.js';
import type { Operator } from '../operator.js';
import type { SparseMatrix } from '../sparse-matrix.js';
import { nearestByProducts } from './folded.js';
import { blockWidth, MAX_STEPS, type Operand, readOperand, readTolerance, withOwnCells } from './operand.js';
import { denseFactors, nearestByFactors, sparseFactors } from './shift-invert.js';
import { denseMap, inspectSparse, operatorMap, sparseMap } from './symmetric.js';

/** The options of `eigs`. */
export interface EigsOptions {
  /** The values of largest magnitude (`'LM'`, the default), the largest (`'LA'`) or the smallest (`'SA'`). */
  which?: 'LM' | 'LA' | 'SA' | undefined;
  /** Asks for the values nearest to this number instead. It may be an eigenvalue itself. */
  sigma?: number | undefined;
  /** On each pair's residual ‖a v − λ v‖, relative to its value; 1e-10 by default. */
  tol?: number | undefined;
}

/** What `eigs` gives. */
export interface EigsResult {
  /** In descending order. */
  values: Float64Array;
  /** An orthonormal column for each value, whose element of largest magnitude is positive. */
  vectors: Matrix;
}

function readSigma(check: Check, given: unknown, which: Goal['which']): number | undefined {
  if (given === undefined) return undefined;
  const sigma = check.number('sigma', given);
  if (!Number.isFinite(sigma)) throw check.mismatch('ERR_VALUE', 'sigma', 'finite', sigma);
  if (which === 'LM') return sigma;
  throw check.mismatch('ERR_VALUE', 'which', "'LM' or absent, since sigma asks for the values nearest to it", which);
}

function* find(check: Check, a: Operand, sigma: number | undefined, goal: Goal): Steps<Eigenpairs> {
  const [size, width] = [a.rows, blockWidth(a, goal.count)];
  if (a.kind === 'operator') {
    if (sigma !== undefined) return yield* nearestByProducts(check, a.operator, width, sigma, goal);
    return yield* findEigenpairs(check, operatorMap(check, a.operator.apply, size, width), goal);
  }
  if (a.kind === 'dense') {
    const norm = yield* part(0, 0, kernel('inspectDense', [a.matrix, true]));
    if (sigma === undefined) return yield* findEigenpairs(check, denseMap(a.matrix, width), goal);
    return yield* nearestByFactors(check, denseFactors(check, a.matrix), { size, width }, norm, sigma, goal);
  }
  const { matrix, bounds } = yield* inspectSparse(a.matrix);
  if (sigma === undefined) return yield* findEigenpairs(check, sparseMap(check, matrix, bounds, width), goal);
  const norm = Math.max(-bounds.lowest, bounds.highest);
  return yield* nearestByFactors(check, sparseFactors(check, matrix), { size, width }, norm, sigma, goal);
}

/**
 * `k` eigenvalues of a symmetric matrix and their vectors, as RSpectra's `eigs_sym`. A repeated value is found as often
 * as it occurs. The start is fixed, so a call gives the same result every time.
 * @throws `ERR_NOT_SYMMETRIC`, `ERR_NOT_FINITE`, `ERR_NO_CONVERGENCE`.
 * @example
 * eigs(SparseMatrix.fromDense([[1, 0, 0], [0, -3, 0], [0, 0, 2]]), 2).values; // Float64Array [2, -3]
 */
export const eigs: Heavy<[a: SparseMatrix | MatrixLike | Operator, k: number], EigsOptions, EigsResult> = heavySteps(
  { name: 'eigs', operands: ['a', 'k'], options: ['which', 'sigma', 'tol'] },
  function* ({ check, options, isAsync }, given, k) {
    const which = check.choice('which', options.which, ['LM', 'LA', 'SA']) ?? 'LM';
    const sigma = readSigma(check, options.sigma, which);
    const tolerance = readTolerance(check, options.tol);
    const a = readOperand(check, given, false);
    requireSquare(check, 'a', a);
    const count = check.integer('k', k, 1, a.rows);
    const advice = `loosen tol, or give a sigma ${sigma === undefined ? 'near' : 'nearer to'} the wanted values`;
    const goal = { count, which, tolerance, maxSteps: MAX_STEPS, advice };
    return yield* sortAndFixSigns(check, yield* find(check, isAsync ? withOwnCells(check, a) : a, sigma, goal));
  },
);
