import type { Check } from '../../../checks/check.js';
import { allocate, allocateIndices, columnMajor, columnOf, unfilledLayout } from '../../../matrix/storage.js';
import type { RandomArrays } from '../../../native/mixed-kernels.js';
import { kernel, pause, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import { triangleSize } from './estimates.js';

/** One `(columns | grouping)`, whose effects are correlated within a level. */
export interface RandomTerm {
  /** Each row's level, from 0. Terms that share a grouping must share this array. */
  readonly codes: Int32Array;
  readonly levels: number;
  /** Finite and column-major, with a row for each observation. An intercept is a column of ones. */
  readonly columns: Strided;
}

/** A term with the name of its grouping factor. */
export interface NamedTerm extends RandomTerm {
  readonly name: string;
}

/** The size of θ, which has each term's lower triangle, column by column. */
export function thetaCount(terms: readonly RandomTerm[]): number {
  return terms.reduce((count, { columns: { cols } }) => count + triangleSize(cols), 0);
}

/** The terms as the kernels take them. */
export function* randomArrays(check: Check, terms: readonly RandomTerm[]): Steps<RandomArrays> {
  const { rows } = terms[0].columns;
  const groupings = [...new Set(terms.map(({ codes }) => codes))];
  const shapes = Int32Array.from(
    terms.flatMap(({ codes, levels, columns }) => [groupings.indexOf(codes), levels, columns.cols]),
  );
  if (terms.length === 1) return [terms[0].codes, shapes, terms[0].columns];

  const codes = allocateIndices(check, rows * groupings.length);
  for (const [g, own] of groupings.entries()) {
    codes.set(own, g * rows);
    yield* pause();
  }
  const all = terms.flatMap(({ columns }) => Array.from({ length: columns.cols }, (_, j) => columnOf(columns, j)));
  const columns = unfilledLayout(check, rows, all.length);
  for (const [j, own] of all.entries()) {
    columns.data.set(own, j * rows);
    yield* pause();
  }
  return [codes, shapes, columns];
}

/**
 * How many numbers a kernel writes for the terms.
 * @param perLevel The count for one level of a term with that many columns; by default, one for each column.
 */
export function cellCount(terms: readonly RandomTerm[], perLevel = (width: number) => width): number {
  return terms.reduce((count, { levels, columns }) => count + levels * perLevel(columns.cols), 0);
}

/** Splits the numbers that `cellCount` counts into a matrix for each term, with a row for each level. */
export function byTerm(
  terms: readonly RandomTerm[],
  cells: Float64Array,
  perLevel = (width: number) => width,
): Strided[] {
  let end = 0;
  return terms.map(({ levels, columns }) => {
    const cols = perLevel(columns.cols);
    end += levels * cols;
    return columnMajor(cells.subarray(end - levels * cols, end), levels, cols);
  });
}

/** For each term, levels × columns²: a row is that level's covariance matrix given the data and the coefficients. */
export function* conditionalVariances(
  check: Check,
  terms: readonly RandomTerm[],
  weights: Float64Array | undefined,
  theta: Float64Array,
  sigma: number,
): Steps<Strided[]> {
  const squared = (width: number): number => width * width;
  const cells = allocate(check, cellCount(terms, squared), 1);
  yield* kernel('conditionalVariances', [...(yield* randomArrays(check, terms)), weights, theta, sigma, cells]);
  return byTerm(terms, cells, squared);
}
