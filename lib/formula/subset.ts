// The rows that the option `subset` selects.

import type { Check } from '../checks/check.js';
import { copyIndices } from '../matrix/indices.js';
import { allocateIndices, requireFixedBuffer } from '../matrix/storage.js';
import { isArrayLike } from '../matrix/vectors.js';
import { requireMemory } from '../native/room.js';
import { kernel, runSteps, type Steps } from '../native/steps.js';
import { codesOf, isAllMissing } from './lazy/fetch.js';
import type { Runner } from './lazy/runner.js';
import { describeNonNumericType, type Value, widthOf } from './values.js';

/** Stands for a row where the subset's condition is NA. As in R, it counts as a row of missing values. */
export const UNKNOWN = -1;

/** The rows whose truth is 1, or is −1 for missing. */
export function* rowsWhere(check: Check, truths: Int32Array): Steps<Int32Array> {
  const rows = allocateIndices(check, truths.length);
  return rows.subarray(0, yield* kernel('listTrueRows', [truths, rows]));
}

export function* rowsWhereTrue(runner: Runner, value: Value): Steps<Int32Array> {
  // A column of nulls has no type of its own.
  const isTruths = value.type === 'logical' || (value.type === 'numeric' && (yield* isAllMissing(runner, value)));
  if (isTruths && widthOf(value) === 1) return yield* rowsWhere(runner.check, yield* codesOf(runner, value));
  const got = isTruths ? 'a matrix' : describeNonNumericType(value);
  throw runner.check.error('ERR_DATA', `expected subset to give TRUE or FALSE for each row; got ${got}`);
}

export function requireRowCount(check: Check, what: string, length: number, rows: number): void {
  if (length === rows) return;
  const name = what === 'subset' ? 'subset, as a mask,' : what;
  throw check.error('ERR_SHAPE', `expected ${name} to have length ${rows}, one for each row of data; got ${length}`);
}

export function isMask(subset: ArrayLike<unknown>): boolean {
  const first = Array.isArray(subset) ? subset.find((cell) => cell !== null && cell !== undefined) : subset[0];
  return typeof first === 'boolean';
}

export function maskTruths(check: Check, mask: ArrayLike<unknown>): Int32Array {
  const truths = allocateIndices(check, check.size('the length of subset', mask.length));
  for (let row = 0; row < truths.length; row++) {
    const truth = mask[row] ?? undefined;
    if (truth !== undefined && typeof truth !== 'boolean')
      throw check.mismatch('ERR_TYPE', `subset[${row}]`, 'true or false', truth);
    truths[row] = truth === undefined ? UNKNOWN : Number(truth);
  }
  return truths;
}

/** The option `subset` as a mask or as row indices, which may repeat. */
export function listedRows(check: Check, subset: unknown, rows: number): Int32Array {
  if (!isArrayLike(subset)) throw check.mismatch('ERR_TYPE', 'subset', 'a mask, row indices or an expression', subset);
  if (ArrayBuffer.isView(subset)) requireFixedBuffer(check, 'subset', subset);
  requireMemory(check, 'subset', check.size('the length of subset', subset.length) * Int32Array.BYTES_PER_ELEMENT);
  if (isMask(subset)) {
    requireRowCount(check, 'subset', subset.length, rows);
    return runSteps(check, rowsWhere(check, maskTruths(check, subset)));
  }
  const indices = copyIndices(check, 'subset', subset, rows);
  if (rows > 2 && indices.length === rows && indices.every((index) => index <= 1)) {
    throw check.error(
      'ERR_VALUE',
      'expected subset to be a mask of true and false; got a 0 or 1 for each row, which would mean copies of the first two rows',
    );
  }
  return indices;
}
