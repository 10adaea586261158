// The rows that the option `subset` selects.

import type { Check } from '../checks/check.js';
import { copyIndices } from '../matrix/indices.js';
import { allocate, requireFixedBuffer } from '../matrix/storage.js';
import { isArrayLike } from '../matrix/vectors.js';
import { requireMemory } from '../native/room.js';

/** Stands for a row whose place in the subset is unknown. As in R, it counts as a row of missing values. */
export const UNKNOWN = -1;

/** The rows whose truth is 1 or NaN. */
export function rowsWhere(truths: Float64Array): Int32Array {
  let count = 0;
  for (let row = 0; row < truths.length; row++) if (truths[row] !== 0) count++;
  const rows = new Int32Array(count);
  for (let row = 0, k = 0; row < truths.length; row++)
    if (truths[row] !== 0) rows[k++] = truths[row] === 1 ? row : UNKNOWN;
  return rows;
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

export function maskTruths(check: Check, mask: ArrayLike<unknown>): Float64Array {
  const truths = allocate(check, check.size('the length of subset', mask.length), 1);
  for (let row = 0; row < truths.length; row++) {
    const truth = mask[row] ?? undefined;
    if (truth !== undefined && typeof truth !== 'boolean')
      throw check.mismatch('ERR_TYPE', `subset[${row}]`, 'true or false', truth);
    truths[row] = Number(truth);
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
    return rowsWhere(maskTruths(check, subset));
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
