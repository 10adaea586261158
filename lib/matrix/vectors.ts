import { isFloat64Array } from 'node:util/types';
import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import type { Strided } from '../native/kernels.js';
import { allocate, columnMajor, requireFixedBuffer, requireNotDetached } from './storage.js';

/** What a vector argument may be. A null or undefined element is read as NaN. A Float64Array is read in place. */
export type VectorLike = ArrayLike<number | null | undefined>;

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  if (Array.isArray(value)) return true;
  if (typeof value !== 'object' || value === null) return false;
  // Another library's series may have a length and no indices, and would read as all missing.
  const { length } = value as ArrayLike<unknown>;
  return Number.isInteger(length) && (length === 0 || 0 in value || length - 1 in value);
}

function asArrayLike(check: Check, what: string, value: unknown): ArrayLike<unknown> {
  if (!isArrayLike(value)) {
    const hint = describe(value) === 'a Matrix' ? ', such as its toFloat64Array()' : '';
    throw check.error('ERR_TYPE', `expected ${what} to be an array of numbers${hint}; got ${describe(value)}`);
  }
  requireNotDetached(check, what, value);
  check.size(`the length of ${what}`, value.length);
  return value;
}

/** A cell's value, with NaN for a missing one; undefined where it is no number. */
export function toCell(value: unknown): number | undefined {
  if (typeof value === 'number') return value;
  return value === null || value === undefined ? Number.NaN : undefined;
}

/** Writes `length` values to data[first], data[first + step], …. Gives the position of one that is no number, or −1. */
function writeCells(
  values: ArrayLike<unknown>,
  length: number,
  data: Float64Array,
  first: number,
  step: number,
): number {
  for (let i = 0; i < length; i++) {
    const cell = toCell(values[i]);
    if (cell === undefined) return i;
    data[first + i * step] = cell;
  }
  return -1;
}

export function asVector(check: Check, what: string, value: unknown): Float64Array {
  if (isFloat64Array(value)) {
    requireFixedBuffer(check, what, value);
    return value;
  }
  const values = asArrayLike(check, what, value);
  const vector = allocate(check, values.length, 1);
  const bad = writeCells(values, vector.length, vector, 0, 1);
  if (bad >= 0) throw check.mismatch('ERR_TYPE', `${what}[${bad}]`, 'a number', values[bad]);
  return vector;
}

/** A vector with one element for each row or column of the call's main operand. */
export function asVectorAlong(
  check: Check,
  what: string,
  value: unknown,
  length: number,
  unit: 'row' | 'column',
): Float64Array {
  const vector = asVector(check, what, value);
  if (vector.length === length) return vector;
  throw check.error(
    'ERR_SHAPE',
    `expected ${what} to have length ${length}, one for each ${unit} of ${check.subject}; got ${vector.length}`,
  );
}

/** A new column-major matrix from an array of its rows, or of its columns. */
export function fromLines(check: Check, what: string, lines: unknown, unit: 'row' | 'column'): Strided {
  if (!Array.isArray(lines)) throw check.mismatch('ERR_TYPE', what, `an array of ${unit}s`, lines);
  const count = check.size(`the length of ${what}`, lines.length);
  if (typeof lines[0] === 'number') {
    throw check.error(
      'ERR_TYPE',
      `expected ${what} to be an array of ${unit}s; got an array of numbers. Matrix.fromColumns([values]) makes one column, and Matrix.from([values]) one row`,
    );
  }
  const length = count === 0 ? 0 : asArrayLike(check, `${what}[0], its first ${unit},`, lines[0]).length;
  const [rows, cols] = unit === 'row' ? [count, length] : [length, count];
  const data = allocate(check, rows, cols);
  const [lineStep, cellStep] = unit === 'row' ? [1, rows] : [rows, 1];
  for (let k = 0; k < count; k++) {
    const line: unknown = lines[k];
    if (!isArrayLike(line) || line.length !== length) {
      const got = asArrayLike(check, `${what}[${k}]`, line).length;
      throw check.error(
        'ERR_SHAPE',
        `expected ${unit} ${k} of ${what} to have length ${length}, as ${unit} 0 has; got ${got}`,
      );
    }
    if (cellStep === 1 && isFloat64Array(line)) {
      data.set(line, k * lineStep);
      continue;
    }
    const bad = writeCells(line, length, data, k * lineStep, cellStep);
    if (bad >= 0) throw check.mismatch('ERR_TYPE', `${what}[${k}][${bad}]`, 'a number', line[bad]);
  }
  return columnMajor(data, rows, cols);
}
