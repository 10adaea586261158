// Least squares among a few columns, after one pass has reduced their rows to a triangle with the same inner products.
import type { Check } from '../../../checks/check.js';
import type { Columns } from '../../../design/columns.js';
import { designOf, designOfMatrix, NO_CODES } from '../../../design/design.js';
import { RANK_TOLERANCE } from '../../../linalg/qr.js';
import { columnMajor, columnOf, columnRange } from '../../../matrix/storage.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { Solved } from '../../core/estimates.js';
import { denseStrategy, Reducer } from '../../least-squares/reduced-rows.js';

function* triangleOf(
  check: Check,
  x: Strided,
  hasIntercept: boolean,
  y: Float64Array,
  weights: Float64Array | undefined,
): Steps<Float64Array[]> {
  const columns: Columns = { ...designOfMatrix(x).columns, hasIntercept };
  const design = designOf(columns, { numbers: x, codes: NO_CODES });
  const [, , , triangle] = yield* new Reducer(check, denseStrategy(design.cols), true).reduce(design, y, weights);
  return Array.from({ length: triangle.cols }, (_, j) => columnOf(triangle, j));
}

/** Reduces `x`, which has at least one column, to short columns with the same weighted inner products. */
export function compress(check: Check, x: Strided, weights: Float64Array | undefined): Steps<Float64Array[]> {
  return triangleOf(check, columnRange(x, 0, x.cols - 1), false, columnOf(x, x.cols - 1), weights);
}

/** The Euclidean length of a short column. Unlike a sum of squares, it can neither overflow nor underflow. */
export function lengthOf(column: Float64Array): number {
  return column.reduce((length, value) => Math.hypot(length, value), 0);
}

/** The weighted lengths of a column of ones, of `y` about its mean, and of `y`. */
export function* spreadOf(
  check: Check,
  y: Float64Array,
  weights: Float64Array | undefined,
): Steps<{ ones: number; centred: number; total: number }> {
  const [ones, column] = yield* triangleOf(check, columnMajor(new Float64Array(), y.length, 0), true, y, weights);
  return { ones: lengthOf(ones), centred: lengthOf(column.subarray(1)), total: lengthOf(column) };
}

export function* squaredCorrelation(check: Check, x: Float64Array, y: Float64Array): Steps<number> {
  const [, own, column] = yield* triangleOf(check, columnMajor(x, x.length, 1), true, y, undefined);
  const isConstant = !(Math.abs(own[1]) > RANK_TOLERANCE * Math.abs(own[0]));
  return isConstant ? Number.NaN : (column[1] / lengthOf(column.subarray(1))) ** 2;
}

function matrixOfColumns(columns: readonly Float64Array[], rows: number): Strided {
  const data = new Float64Array(rows * columns.length);
  for (const [j, column] of columns.entries()) data.set(column, j * rows);
  return columnMajor(data, rows, columns.length);
}

/** Writes x · coefficients + offset to `to`. A coefficient that is NaN counts as 0. */
export function* combine(
  x: Strided,
  coefficients: ArrayLike<number>,
  offset: Float64Array | undefined,
  to: Float64Array,
): Steps<Float64Array> {
  const known = Float64Array.from(coefficients, (value) => value || 0);
  yield* kernel('linearPredictor', [...designOfMatrix(x).arrays, known, offset, to]);
  return to;
}

/** Writes a − b to `to`. */
export function difference(a: Float64Array, b: Float64Array, to: Float64Array): Steps<Float64Array> {
  return combine(columnMajor(b, b.length, 1), [-1], a, to);
}

/** y − Σ coefficient · column. */
export function residualsOf(
  columns: readonly Float64Array[],
  coefficients: Float64Array,
  y: Float64Array,
): Steps<Float64Array> {
  const negated = coefficients.map((value) => -value);
  return combine(matrixOfColumns(columns, y.length), negated, y, new Float64Array(y.length));
}

export interface ShortFit extends Solved {
  readonly residuals: Float64Array;
  readonly residualLength: number;
}

/** Least squares on compressed columns. A column that is linearly dependent on earlier ones gets NaN. */
export function* regress(check: Check, columns: readonly Float64Array[], y: Float64Array): Steps<ShortFit> {
  const reducer = new Reducer(check, denseStrategy(columns.length), false);
  const reduced = yield* reducer.reduce(designOfMatrix(matrixOfColumns(columns, y.length)), y, undefined);
  const solved = yield* reducer.solveFully(reduced, RANK_TOLERANCE);
  const residuals = yield* residualsOf(columns, solved.coefficients, y);
  return { ...solved, residuals, residualLength: lengthOf(residuals) };
}
