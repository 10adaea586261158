import type { Check } from '../../checks/check.js';
import { allocate, columnMajor } from '../../matrix/storage.js';
import type { Evaluation } from '../../native/likelihood-kernels.js';
import { kernel, type Steps } from '../../native/steps.js';
import type { Strided } from '../../native/strided.js';

/** The information matrix has this many rows and columns, and each step factorises it. */
export const MAX_PARAMETERS = 5000;

/**
 * A concave log-likelihood. Its parameters are chosen to be well conditioned and of moderate size, whatever the units of
 * the predictors; the coefficients that users see are linear in them.
 */
export interface LogLikelihood {
  /** Gives its value, which is not finite outside its domain, and writes the lower triangle of the information. */
  evaluate(at: Evaluation): Steps<number>;
  /**
   * The parameters that are estimated, in ascending order. The others belong to aliased columns, and stay as they
   * start.
   */
  readonly free: Int32Array;
  /** The coefficients are this matrix times the parameters. */
  readonly basis: Strided;
  /** For each coefficient, how much a unit step in the parameters can move it; NaN where it is aliased. */
  readonly scales: Float64Array;
  /** The sum of the weights, and the number of rows whose weight is positive. */
  readonly totalWeight: number;
  readonly observations: number;
}

/** The log-likelihood and its derivatives at some parameters. */
export interface Point {
  readonly parameters: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
  readonly information: Strided;
}

export function requireFewParameters(check: Check, count: number): void {
  if (count <= MAX_PARAMETERS) return;
  throw check.error('ERR_TOO_LARGE', `expected at most ${MAX_PARAMETERS} coefficients; the model has ${count}`);
}

export function dot(a: Float64Array, b: Float64Array): number {
  return a.reduce((sum, value, j) => sum + value * b[j], 0);
}

/** from + share · direction */
export function moved(from: Float64Array, share: number, direction: Float64Array): Float64Array {
  return from.map((value, j) => value + share * direction[j]);
}

/** The information's inverse times each of the vectors. */
export function* solveAt(
  check: Check,
  { free }: LogLikelihood,
  { information }: Point,
  vectors: readonly Float64Array[],
): Steps<Float64Array[]> {
  const size = information.rows;
  const cells = allocate(check, size, vectors.length);
  for (const [k, vector] of vectors.entries()) cells.set(vector, k * size);
  yield* kernel('solveInformation', [information, free, columnMajor(cells, size, vectors.length)]);
  return vectors.map((_, k) => cells.subarray(k * size, (k + 1) * size));
}
