import { isSharedArrayBuffer, isTypedArray } from 'node:util/types';
import type { Check } from '../checks/check.js';
import { describeShape } from '../checks/describe.js';
import type { Strided } from '../native/kernels.js';
import { memoryLimit } from '../native/memory-limit.js';
import { allocating, fitsMemory, requireMemory } from '../native/room.js';

/** The longest typed array of Node 20. */
const MAX_CELLS = 2 ** 32;
/** Allocations up to this many cells are not checked, since asking the system would cost more than they do. */
const SURELY_FITS = 2 ** 17;
/** Fewer cells are zeroed in less time than it takes to make a Buffer. */
const MIN_UNFILLED_CELLS = 2 ** 11;
/** Larger blocks come fresh from the system, which zeroes each page as it is first touched. */
const MAX_UNFILLED_CELLS = 2 ** 24;
/** False in a sandbox such as Jest's, where the memory of a Buffer would not pass for an ArrayBuffer. */
const HAS_OWN_BUFFERS = Buffer.alloc(0).buffer instanceof ArrayBuffer;

/** The system may grant more than it has, and then kill the process when the pages are touched. */
function maxCells(): number {
  return Math.min(MAX_CELLS, memoryLimit() / Float64Array.BYTES_PER_ELEMENT);
}

function gigabytes(cells: number): string {
  return `${Number(((cells * Float64Array.BYTES_PER_ELEMENT) / 1e9).toPrecision(3))} GB`;
}

type Allocator = (cells: number) => Float64Array;

const zeroed: Allocator = (cells) => new Float64Array(cells);
const zeroedAndShared: Allocator = (cells) =>
  new Float64Array(new SharedArrayBuffer(cells * Float64Array.BYTES_PER_ELEMENT));
const unfilled: Allocator = (cells) =>
  new Float64Array(Buffer.allocUnsafeSlow(cells * Float64Array.BYTES_PER_ELEMENT).buffer, 0, cells);

function allocateWith(allocator: Allocator, check: Check, rows: number, cols: number): Float64Array {
  const cells = rows * cols;
  const needs = (): string => `${describeShape({ rows, cols })} needs ${gigabytes(cells)}`;
  if (cells > SURELY_FITS && cells > maxCells()) {
    throw check.error('ERR_TOO_LARGE', `expected a matrix of at most ${gigabytes(maxCells())}; ${needs()}`);
  }
  const refusal = (): Error =>
    check.error('ERR_TOO_LARGE', `expected a matrix that fits in the free memory; ${needs()}`);
  if (cells > SURELY_FITS && !fitsMemory(cells * Float64Array.BYTES_PER_ELEMENT)) throw refusal();
  try {
    return allocator(cells);
  } catch {
    throw refusal();
  }
}

/** Zeroed cells for a rows × cols matrix. */
export function allocate(check: Check, rows: number, cols: number, shared: boolean = false): Float64Array {
  return allocateWith(shared ? zeroedAndShared : zeroed, check, rows, cols);
}

/** Zeroed indices, of a number that the caller chose. */
export function allocateIndices(check: Check, length: number): Int32Array {
  if (length > SURELY_FITS) requireMemory(check, `${length} indices`, length * Int32Array.BYTES_PER_ELEMENT);
  return allocating(check, () => new Int32Array(length));
}

export function columnMajor(data: Float64Array, rows: number, cols: number): Strided {
  return { data, offset: 0, rows, cols, rowStride: 1, colStride: rows };
}

/** A view of one column of a layout whose columns are contiguous. */
export function columnOf({ data, offset, rows, colStride }: Strided, j: number): Float64Array {
  return data.subarray(offset + j * colStride, offset + j * colStride + rows);
}

/** A view of `count` columns, from `first` on, of a column-major layout without gaps. */
export function columnRange({ data, offset, rows }: Strided, first: number, count: number): Strided {
  return columnMajor(data.subarray(offset + first * rows, offset + (first + count) * rows), rows, count);
}

/** Column-major zeros, for a kernel to fill. */
export function newLayout(check: Check, rows: number, cols: number): Strided {
  return columnMajor(allocate(check, rows, cols), rows, cols);
}

/**
 * Column-major cells that may hold anything, for a kernel that writes every one of them before the user can see any.
 * Recycled memory is otherwise zeroed first, on one thread, which can take as long as the kernel.
 */
export function unfilledLayout(check: Check, rows: number, cols: number): Strided {
  const cells = rows * cols;
  const skipsZeroing = cells >= MIN_UNFILLED_CELLS && cells <= MAX_UNFILLED_CELLS && HAS_OWN_BUFFERS;
  return columnMajor(allocateWith(skipsZeroing ? unfilled : zeroed, check, rows, cols), rows, cols);
}

export function isShared({ data }: Strided): boolean {
  return isSharedArrayBuffer(data.buffer);
}

function detachedError(check: Check, what: string): Error {
  return check.error('ERR_TYPE', `expected ${what} to have its data; its buffer was transferred, and is detached`);
}

/** A real or a complex matrix. */
export type Cells = Pick<Strided, 'data' | 'rows' | 'cols'>;

/** Also refuses sizes that were overwritten, since only TypeScript makes them read-only. */
export function requireAttached(check: Check, what: string, { data, rows, cols }: Cells): void {
  if (rows * cols <= data.length && rows >>> 0 === rows && cols >>> 0 === cols) return;
  if (data.length === 0 && rows * cols > 0) throw detachedError(check, what);
  const got = `${describeShape({ rows, cols })} in ${data.length} elements`;
  throw check.error('ERR_SHAPE', `expected ${what} to lie within its data; got ${got}`);
}

/** Refuses a typed array whose buffer is detached, or could shrink under a view. */
export function requireFixedBuffer(check: Check, what: string, array: ArrayBufferView): void {
  if ('resizable' in array.buffer && array.buffer.resizable) {
    throw check.error('ERR_TYPE', `expected ${what} to have a buffer of fixed length; got a resizable one`);
  }
  if (array.byteLength > 0) return;
  try {
    // Node 20 has no `detached`, but refuses a view of such a buffer.
    new Uint8Array(array.buffer, 0, 0);
  } catch {
    throw detachedError(check, what);
  }
}

/** A detached typed array would pass for an empty list. */
export function requireNotDetached(check: Check, what: string, list: unknown): void {
  if (isTypedArray(list) && list.length === 0) requireFixedBuffer(check, what, list);
}

/** The first and last element that a view touches, counted from the start of its buffer. */
function extent({ data, offset, rows, cols, rowStride, colStride }: Strided): [number, number] {
  const origin = data.byteOffset / Float64Array.BYTES_PER_ELEMENT + offset;
  const [down, across] = [(rows - 1) * rowStride, (cols - 1) * colStride];
  return [origin + Math.min(down, 0) + Math.min(across, 0), origin + Math.max(down, 0) + Math.max(across, 0)];
}

/** False only where the two surely share no cell. Two SharedArrayBuffer objects can stand for the same memory. */
export function mayOverlap(a: Strided, b: Strided): boolean {
  if (a.data.buffer !== b.data.buffer && !(isShared(a) && isShared(b))) return false;
  const [firstOfA, lastOfA] = extent(a);
  const [firstOfB, lastOfB] = extent(b);
  return firstOfA <= lastOfB && firstOfB <= lastOfA;
}
