// The values nearest to a shift are the largest of (a − shift)⁻¹, which one factorisation can multiply by.
import type { Check } from '../../checks/check.js';
import { EigenstatError, type ErrorCode } from '../../errors.js';
import { type Eigenpairs, findEigenpairs } from '../../lanczos/eigenpairs.js';
import type { Goal, Grading, Product } from '../../lanczos/problem.js';
import type { Matrix } from '../../matrix/matrix.js';
import { unfilledMatrix } from '../../matrix/operands.js';
import type { Compressed, Members } from '../../native/sparse-kernels.js';
import { kernel, part, planned, type Steps } from '../../native/steps.js';
import { LDLT, LU, type Method } from '../methods.js';

/** Factors a − shift. It and its product may throw ERR_SINGULAR, or ERR_NOT_POSITIVE_DEFINITE if it cannot pivot. */
export type Factor = (shift: number) => Steps<Product>;

/** How far below an eigenvalue to move a shift that lies on it, relative to the matrix's size, for each attempt. */
const NUDGES = [0, 2 ** -42, 2 ** -37, 2 ** -32, 2 ** -27];
/**
 * A solve's rounding errors are not symmetric, and grow with the largest value. Within one search they spread to the
 * other vectors, so a search takes only values that are close to its largest.
 */
const GRADING: Grading = { range: 1e-2, noise: 0, magnitude: 0, alwaysPurifies: true };
/** Beyond this, those errors could pass for values. */
const MAX_ASYMMETRY = 1e-4;
/** Roughly the factorisation's share of the time. */
const FACTOR_SHARE = 0.4;

export function denseFactors(check: Check, a: Matrix): Factor[] {
  function* factor(shift: number): Steps<Product> {
    const [shifted, factors] = [unfilledMatrix(check, a.rows, a.rows), unfilledMatrix(check, a.rows, a.rows)];
    const order = new Int32Array(a.rows);
    yield* part(0, 0, kernel('copy', [a, shifted]));
    for (let i = 0; i < a.rows; i++) shifted.data[i * (a.rows + 1)] -= shift;
    const { rcond } = yield* kernel('lu', [shifted, factors, order]);
    return function* (x, y) {
      yield* part(0, 0, kernel('copy', [x, y]));
      yield* kernel('luSolve', [factors, order, rcond, 16 * Number.EPSILON, y]);
    };
  }
  return [factor];
}

/** L D Lᵀ is several times as fast, but only LU can pivot. */
export function sparseFactors(check: Check, a: Compressed): Factor[] {
  return [LDLT, LU].map((method: Method) => {
    let analysis: Members | undefined;
    return function* (shift) {
      const identity = yield* part(0, 0, kernel('sparseIdentity', [a[0]]));
      identity[4].fill(shift);
      const shifted = yield* part(0, 0, kernel('sparseAdd', [...a, -1, ...identity]));
      analysis ??= yield* part(0, 0.3, planned(method.analyse(check, shifted)));
      const { members } = yield* part(0.3, 1, planned(method.factor(check, shifted, analysis)));
      return (x, y) => kernel(method.solve, [...members, x, y]);
    };
  });
}

function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof EigenstatError && error.code === code;
}

/** @param norm A limit on the eigenvalues' magnitudes. */
export function* nearestByFactors(
  check: Check,
  factors: readonly Factor[],
  shape: { size: number; width: number },
  norm: number,
  sigma: number,
  goal: Goal,
): Steps<Eigenpairs> {
  const magnitude = Math.min(norm, Number.MAX_VALUE) || 1;
  // Further out, the same values are nearest, and a − sigma would only lose their digits.
  const target = Math.min(Math.max(sigma, -2 * magnitude), 2 * magnitude);
  const graded = { ...GRADING, roundingSpread: 16 * Number.EPSILON * magnitude };
  const singular = (): Error =>
    check.error('ERR_SINGULAR', `expected to factor a − sigma near sigma = ${sigma}; try another sigma`);
  const checkAsymmetry = (asymmetry: number): void => {
    if (asymmetry > MAX_ASYMMETRY) throw singular();
  };
  for (let [method, attempt] = [0, 0]; ; ) {
    const shift = target - NUDGES[attempt] * magnitude;
    try {
      const times = yield* part(0, FACTOR_SHARE, factors[method](shift));
      const search = findEigenpairs(check, { ...shape, times, checkAsymmetry }, { ...goal, which: 'LM', graded });
      const { values, vectors } = yield* part(FACTOR_SHARE, 1, search);
      return { values: values.map((value) => shift + 1 / value), vectors };
    } catch (error) {
      if (hasCode(error, 'ERR_NOT_POSITIVE_DEFINITE') && method + 1 < factors.length) method++;
      else if (!hasCode(error, 'ERR_SINGULAR')) throw error;
      else if (++attempt === NUDGES.length) throw singular();
    }
  }
}
