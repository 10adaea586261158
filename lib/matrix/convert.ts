import type { Check } from '../checks/check.js';
import { describeShape } from '../checks/describe.js';
import { run } from '../native/call.js';
import type { Strided } from '../native/kernels.js';
import { fitsHeapAndMemory } from '../native/room.js';
import { requireAttached, unfilledLayout } from './storage.js';
import type { Shape } from './views.js';

/** A column-major copy. */
export function copyOf(check: Check, source: Strided): Strided {
  requireAttached(check, 'the matrix', source);
  const copy = unfilledLayout(check, source.rows, source.cols);
  run(check, 'copy', source, copy);
  return copy;
}

/** V8 aborts the process, and throws nothing, where an array outgrows this. */
const MAX_ARRAY_LENGTH = 2 ** 25;
const BYTES_PER_ARRAY = 64;

/** Whether there is room for so many arrays, which hold `numbers` in all and `longest` at most. */
export function arraysFitHeap(arrays: number, numbers: number, longest: number): boolean {
  const bytes = arrays * BYTES_PER_ARRAY + numbers * Float64Array.BYTES_PER_ELEMENT;
  return longest <= MAX_ARRAY_LENGTH && fitsHeapAndMemory(bytes);
}

/** @param alternative The method that gives the same in a typed array. */
export function requireHeapRoom(check: Check, source: Shape, alternative: string): void {
  if (arraysFitHeap(source.rows, source.rows * source.cols, Math.max(source.rows, source.cols))) return;
  throw check.error(
    'ERR_TOO_LARGE',
    `expected a matrix that fits the JavaScript heap as arrays; got ${describeShape(source)}, so use ${alternative}`,
  );
}

export function toRows(check: Check, source: Strided): number[][] {
  requireAttached(check, 'the matrix', source);
  requireHeapRoom(check, source, 'toFloat64Array');
  const { data, offset, rows, cols, rowStride, colStride } = source;
  return Array.from({ length: rows }, (_, i) => {
    const row = new Array<number>(cols);
    for (let j = 0; j < cols; j++) row[j] = data[offset + i * rowStride + j * colStride];
    return row;
  });
}
