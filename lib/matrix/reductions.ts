import type { Check } from '../checks/check.js';
import type { Extreme, ReductionName } from '../native/array-kernels.js';
import { run } from '../native/call.js';
import type { Strided } from '../native/kernels.js';
import { checkMethod, readMatrix } from './arguments.js';
import { combineInto } from './elementwise.js';
import { requireShape } from './shapes.js';
import { cellAt, diagonalOf } from './views.js';

/** The options of `sum`, `mean` and the other reductions. */
export interface ReductionOptions {
  /** Leaves NaN cells out. Without it, one NaN makes the result NaN. */
  skipMissing?: boolean | undefined;
}

/**
 * A cell and its place.
 * @inline
 */
export type Location = {
  row: number;
  col: number;
  value: number;
};

export function skipsMissing(check: Check, options: unknown): boolean {
  return check.flag('skipMissing', check.options(options, ['skipMissing']).skipMissing) ?? false;
}

export function reduce(a: Strided, reduction: ReductionName, options?: unknown, method: string = reduction): number {
  const check = checkMethod(`Matrix.${method}`, a);
  return run(check, 'reduceAll', reduction, a, skipsMissing(check, options));
}

export function trace(a: Strided): number {
  return run(checkMethod('Matrix.trace', a), 'reduceAll', 'sum', diagonalOf(a, 0), false);
}

export function lpNorm(a: Strided, p: unknown): number {
  const check = checkMethod('Matrix.lpNorm', a);
  return run(check, 'lpNorm', a, check.number('p', p));
}

export function locate(a: Strided, extreme: Extreme, method: string): Location {
  const position = run(checkMethod(`Matrix.${method}`, a), 'findExtreme', extreme, a);
  if (position < 0) return { row: -1, col: -1, value: Number.NaN };
  const row = position % a.rows;
  const col = (position - row) / a.rows;
  return { row, col, value: cellAt(a, row, col) };
}

export function normOf(check: Check, a: Strided): number {
  return run(check, 'reduceAll', 'norm', a, false);
}

/** A power of two that brings the norm of any finite cells into range. */
export const SHRINK = 2 ** -64;

export function isApprox(a: Strided, other: unknown, precision: unknown): boolean {
  const check = checkMethod('Matrix.isApprox', a);
  const b = readMatrix(check, 'other', other);
  requireShape(check, 'other', b, a);
  const allowed = check.number('precision', precision);
  if (!(allowed >= 0)) throw check.mismatch('ERR_VALUE', 'precision', 'at least 0', precision);
  const measure = (x: Strided, y: Strided): number[] => [
    normOf(check, combineInto(check, 'sub', x, y)),
    Math.min(normOf(check, x), normOf(check, y)),
  ];
  let [distance, size] = measure(a, b);
  if (distance + size === Number.POSITIVE_INFINITY)
    [distance, size] = measure(combineInto(check, 'mul', a, SHRINK), combineInto(check, 'mul', b, SHRINK));
  return distance === 0 || (Number.isFinite(distance) && distance <= allowed * size);
}
