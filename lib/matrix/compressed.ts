// A SparseMatrix as lower-level modules see it, so that a model can accept one without loading lib/sparse.
import type { Check } from '../checks/check.js';
import { allocating } from '../native/room.js';
import type { Compressed } from '../native/sparse-kernels.js';
import { requireFixedBuffer } from './storage.js';

/** A `SparseMatrix` of `eigenstat/sparse`. Another object with these fields will not do. */
export interface SparseMatrixLike {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;
  /** Where each column's entries start. */
  readonly outerIndex: Int32Array;
  /** The row of each entry. */
  readonly innerIndex: Int32Array;
  /** The value of each entry. */
  readonly values: Float64Array;
}

/** A matrix as a kernel takes it. The kernel checks the indices. */
export function compressed(check: Check, what: string, fields: SparseMatrixLike): Compressed {
  const { rows, cols, outerIndex, innerIndex, values } = fields;
  for (const array of [outerIndex, innerIndex, values]) {
    if (array.length === 0) requireFixedBuffer(check, what, array);
  }
  return [rows, cols, outerIndex, innerIndex, values];
}

export function snapshotOf(check: Check, [rows, cols, starts, indices, values]: Compressed): Compressed {
  return allocating(check, () => [rows, cols, starts.slice(), indices.slice(), values.slice()]);
}
