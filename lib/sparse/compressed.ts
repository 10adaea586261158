import type { Check } from '../checks/check.js';
import { describeShape } from '../checks/describe.js';
import { compressed, type SparseMatrixLike } from '../matrix/compressed.js';
import { run } from '../native/call.js';
import type { Compressed } from '../native/sparse-kernels.js';

/** As kMaxColumns in native/core/sparse/compressed.h. */
export const MAX_COLUMNS = 2 ** 28;
/** A lookup bisects down to this many entries, and checks them all. */
const SCANNED_ENTRIES = 16;

export function shapeOf([rows, cols]: Compressed): { rows: number; cols: number } {
  return { rows, cols };
}

/** For a fault seen in JavaScript, which the kernel words. */
function reportBadPattern(check: Check, a: Compressed): never {
  run(check, 'sparseCheck', ...compressed(check, check.subject, fieldsOf(a)));
  throw check.error('ERR_VALUE', `expected the pattern of a ${describeShape(shapeOf(a))} matrix to stay the same`);
}

function fieldsOf([rows, cols, outerIndex, innerIndex, values]: Compressed): SparseMatrixLike {
  return { rows, cols, outerIndex, innerIndex, values };
}

function columnRange(check: Check, a: Compressed, col: number): [first: number, end: number] {
  const [first, end] = [a[2][col], a[2][col + 1]];
  if (!(first >= 0 && first <= end && end <= a[4].length)) reportBadPattern(check, a);
  return [first, end];
}

function rowAt(check: Check, a: Compressed, position: number, previous: number): number {
  const row = a[3][position];
  return row > previous && row < a[0] ? row : reportBadPattern(check, a);
}

export function valueAt(check: Check, a: Compressed, row: number, col: number): number {
  let [first, end] = columnRange(check, a, col);
  while (end - first > SCANNED_ENTRIES) {
    const middle = (first + end) >>> 1;
    if (rowAt(check, a, middle, a[3][first]) <= row) first = middle;
    else end = middle;
  }
  let value = 0;
  for (let k = first, seen = -1; k < end; k++) {
    seen = rowAt(check, a, k, seen);
    if (seen === row) value = a[4][k];
  }
  return value;
}

export function* entriesOf(check: Check, a: Compressed): Generator<[row: number, col: number, value: number]> {
  const [, cols, starts, , values] = a;
  if (starts[0] !== 0 || starts[cols] !== values.length) reportBadPattern(check, a);
  for (let col = 0; col < cols; col++) {
    const [first, end] = columnRange(check, a, col);
    for (let k = first, row = -1; k < end; k++) {
      row = rowAt(check, a, k, row);
      yield [row, col, values[k] ?? reportBadPattern(check, a)];
    }
  }
}
