// What a fit of the elastic net finds, which is all that a saved path holds.
import type { Check } from '../../../checks/check.js';
import type { Schema } from '../../../formula/schema.js';
import { allocate } from '../../../matrix/storage.js';
import { requireHeap } from '../../../native/room.js';

/** The families that the elastic net fits, each with its usual link. */
export type PathFamily = 'gaussian' | 'binomial' | 'poisson';

export const PATH_FAMILIES: readonly PathFamily[] = ['gaussian', 'binomial', 'poisson'];
export const MAX_LAMBDAS = 10_000;

/** The coefficients at each λ. Those of the kth are from `starts[k]` up to `starts[k + 1]`, and the rest are 0. */
export interface Solutions {
  /** Descending. */
  readonly lambda: Float64Array;
  readonly intercepts: Float64Array;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** What the columns are. The intercept is not among them. */
export interface Predictors {
  readonly cols: number;
  /** Absent where the path was fitted to a matrix. */
  readonly schema: Schema | undefined;
  /** The names that were given for a matrix's columns. */
  readonly names: readonly string[] | undefined;
}

export interface PathEstimates extends Solutions, Predictors {
  readonly call: string;
  readonly family: PathFamily;
  readonly alpha: number;
  /** Whether some offset was given as a vector, which new rows must then bring too. */
  readonly hasOffsetVector: boolean;
  readonly devRatio: Float64Array;
  readonly nullDeviance: number;
  readonly nobs: number;
  readonly warnings: readonly string[];
}

export function columnName({ schema, names }: Predictors, column: number): string {
  return schema?.names[column + Number(schema.hasIntercept)] ?? names?.[column] ?? `V${column + 1}`;
}

export function columnNames(check: Check, predictors: Predictors): string[] {
  requireHeap(check, "the columns' names", 48 * predictors.cols);
  return Array.from({ length: predictors.cols }, (_, column) => columnName(predictors, column));
}

/** A ridge path starts with the limit of large λ, whose vanishing coefficients glmnet still counts. */
export function nonZeroCounts({ starts, alpha }: PathEstimates): Int32Array {
  const counts = starts.subarray(1).map((end, k) => end - starts[k]);
  if (alpha === 0 && counts[1] > counts[0]) counts[0] = counts[1];
  return counts;
}

export function checkLambda(check: Check, what: string, value: unknown): number {
  const lambda = check.number(what, value);
  if (lambda >= 0) return lambda;
  throw check.mismatch('ERR_VALUE', what, 'at least 0', value);
}

/** The one or two solutions between which `at` lies, each with its share. Beyond the path it is the nearer end, as in R. */
function neighbours(lambda: Float64Array, at: number): [position: number, share: number][] {
  const below = lambda.findIndex((value) => value <= at);
  if (below < 0) return [[lambda.length - 1, 1]];
  if (below === 0 || lambda[below] === at) return [[below, 1]];
  const share = (at - lambda[below]) / (lambda[below - 1] - lambda[below]);
  return [
    [below - 1, share],
    [below, 1 - share],
  ];
}

/** The intercept, and then a coefficient for each column. */
export function coefficientsAt(check: Check, path: Solutions & Pick<Predictors, 'cols'>, at: number): Float64Array {
  const { intercepts, starts, columns, values } = path;
  const coefficients = allocate(check, 1 + path.cols, 1);
  for (const [k, share] of neighbours(path.lambda, at)) {
    coefficients[0] += share * intercepts[k];
    for (let entry = starts[k]; entry < starts[k + 1]; entry++)
      coefficients[1 + columns[entry]] += share * values[entry];
  }
  return coefficients;
}
