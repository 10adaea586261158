import { isFloat64Array, isInt32Array } from 'node:util/types';
import { Check, type Unchecked } from '../checks/check.js';
import { copyIndices } from '../matrix/indices.js';
import { asMatrix } from '../matrix/operands.js';
import { requireFixedBuffer } from '../matrix/storage.js';
import { asVector } from '../matrix/vectors.js';
import { run } from '../native/call.js';
import type { Compressed } from '../native/sparse-kernels.js';

function membersOf<Name extends string>(check: Check, what: string, value: unknown, names: Name[]): Unchecked<Name> {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value;
  throw check.mismatch('ERR_TYPE', what, `an object with { ${names.join(', ')} }`, value);
}

/** Positions among `count` things. An Int32Array is read in place, and left for the kernel to check. */
export function asIndices(check: Check, what: string, value: unknown, count: number): Int32Array {
  if (isInt32Array(value)) {
    requireFixedBuffer(check, what, value);
    return value;
  }
  return copyIndices(check, what, value, count);
}

export function fromTriplets(rows: unknown, cols: unknown, triplets: unknown): Compressed {
  const check = new Check('SparseMatrix.fromTriplets');
  const shape = [check.size('rows', rows), check.size('cols', cols)] as const;
  const given = membersOf(check, 'triplets', triplets, ['row', 'col', 'value']);
  const row = asIndices(check, 'row', given.row, shape[0]);
  const col = asIndices(check, 'col', given.col, shape[1]);
  const value = asVector(check, 'value', given.value);
  if (row.length !== value.length || col.length !== value.length) {
    const got = `${row.length}, ${col.length} and ${value.length}`;
    throw check.error('ERR_SHAPE', `expected row, col and value to have one length; got ${got}`);
  }
  return run(check, 'sparseFromTriplets', ...shape, row, col, value);
}

export function fromCompressed(rows: unknown, cols: unknown, parts: unknown): Compressed {
  const check = new Check('SparseMatrix.fromCompressed');
  const shape = [check.size('rows', rows), check.size('cols', cols)] as const;
  const { outerIndex, innerIndex, values } = membersOf(check, 'parts', parts, ['outerIndex', 'innerIndex', 'values']);
  if (!isInt32Array(outerIndex)) throw check.mismatch('ERR_TYPE', 'outerIndex', 'an Int32Array', outerIndex);
  if (!isInt32Array(innerIndex)) throw check.mismatch('ERR_TYPE', 'innerIndex', 'an Int32Array', innerIndex);
  if (!isFloat64Array(values)) throw check.mismatch('ERR_TYPE', 'values', 'a Float64Array', values);
  for (const [name, array] of Object.entries({ outerIndex, innerIndex, values }))
    requireFixedBuffer(check, name, array);
  if (outerIndex.length !== shape[1] + 1) {
    throw check.mismatch(
      'ERR_VALUE',
      'the length of outerIndex',
      `${shape[1] + 1}, one more than cols`,
      outerIndex.length,
    );
  }
  if (innerIndex.length !== values.length) {
    throw check.mismatch(
      'ERR_VALUE',
      'the length of innerIndex',
      `${values.length}, that of values`,
      innerIndex.length,
    );
  }
  const a: Compressed = [...shape, outerIndex, innerIndex, values];
  run(check, 'sparseCheck', ...a);
  return a;
}

export function fromDense(a: unknown): Compressed {
  const check = new Check('SparseMatrix.fromDense');
  return run(check, 'sparseFromDense', asMatrix(check, 'a', a));
}

export function identity(size: unknown): Compressed {
  const check = new Check('SparseMatrix.identity');
  return run(check, 'sparseIdentity', check.size('size', size));
}
