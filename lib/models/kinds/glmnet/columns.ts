// The columns that a path is fitted to or predicts from: a formula's, a dense matrix's or a sparse matrix's.
import { Brand } from '../../../checks/brand.js';
import type { Check } from '../../../checks/check.js';
import { rowName } from '../../../data/chunk-check.js';
import { findInSlices, inSlices } from '../../../data/slices.js';
import { type Design, designOf, designOfMatrix } from '../../../design/design.js';
import { compressed, type SparseMatrixLike, snapshotOf } from '../../../matrix/compressed.js';
import { asMatrix } from '../../../matrix/operands.js';
import { allocate, allocateIndices, columnMajor, isShared, newLayout } from '../../../matrix/storage.js';
import type { Compressed } from '../../../native/sparse-kernels.js';
import { kernel, type Steps } from '../../../native/steps.js';

export interface SparseColumns {
  readonly rows: number;
  readonly cols: number;
  readonly sparse: Compressed;
}

/** A path's columns, which never include an intercept. */
export type PathColumns = Design | SparseColumns;

function sparseColumns(sparse: Compressed): SparseColumns {
  return { rows: sparse[0], cols: sparse[1], sparse };
}

export function isSparseMatrix(value: unknown): value is SparseMatrixLike {
  return Brand.has(value, 'SparseMatrix');
}

/** A sync call reads the matrix in place, and an async one copies it unless it is shared. */
export function readColumns(
  check: Check,
  what: string,
  value: unknown,
  isAsync: boolean,
  wanted?: string,
): PathColumns {
  if (isSparseMatrix(value)) {
    const sparse = compressed(check, what, value);
    return sparseColumns(isAsync ? snapshotOf(check, sparse) : sparse);
  }
  const x = asMatrix(check, what, value, wanted);
  return designOfMatrix(isAsync && x === value && !isShared(x) ? x.clone() : x);
}

/** The factors keep the coding that they have beside the intercept. */
export function withoutIntercept(design: Design): Design {
  const { hasIntercept, variables, terms } = design.columns;
  if (!hasIntercept) return design;
  const [numbers, codes] = design.arrays;
  return designOf({ hasIntercept: false, variables, terms }, { numbers, codes });
}

/** The given rows of a matrix. A row may be given more than once. */
export function* selectRows(check: Check, x: PathColumns, rows: Int32Array): Steps<PathColumns> {
  const count = rows.length;
  if (!('sparse' in x)) {
    const selected = newLayout(check, count, x.cols);
    yield* kernel('gatherCells', [x.arrays[0], rows, undefined, selected]);
    return designOfMatrix(selected);
  }
  const positions = allocateIndices(check, count);
  yield* inSlices(count, (from, to) => {
    for (let i = from; i < to; i++) positions[i] = i;
  });
  const ones = allocate(check, count, 1).fill(1);
  const selection = yield* kernel('sparseFromTriplets', [count, x.rows, positions, rows, ones]);
  return sparseColumns(yield* kernel('sparseMatmul', [...selection, ...x.sparse]));
}

function* findFault(x: PathColumns): Steps<{ column: number; row: number; value: number }> {
  if (!('sparse' in x)) return yield* kernel('findDesignFault', [...x.arrays]);
  const [, , starts, indices, values] = x.sparse;
  const entry = yield* findInSlices(values, (value) => !Number.isFinite(value));
  const column = entry < 0 ? -1 : (yield* findInSlices(starts, (start) => start > entry)) - 1;
  return { column, row: indices[entry], value: values[entry] };
}

/** @param dataRows The row of the user's matrix for each of these. */
export function* requireFiniteCells(check: Check, x: PathColumns, dataRows: Int32Array | undefined): Steps<void> {
  const { column, row, value } = yield* findFault(x);
  if (column < 0) return;
  const place = `${rowName(check, dataRows?.[row] ?? row)}, column ${column}`;
  const hint = Number.isNaN(value) ? '; fill in missing cells, or leave their rows out with subset' : '';
  throw check.error('ERR_NOT_FINITE', `expected x to be finite; got ${value} in ${place}${hint}`);
}

/** Adds the columns times `slopes` to `start`. */
export function* addProduct(
  check: Check,
  x: PathColumns,
  slopes: Float64Array,
  start: Float64Array,
): Steps<Float64Array> {
  const sum = allocate(check, x.rows, 1);
  if (!('sparse' in x)) {
    yield* kernel('linearPredictor', [...x.arrays, slopes, start, sum]);
    return sum;
  }
  yield* kernel('sparseMatmulDense', [...x.sparse, columnMajor(slopes, x.cols, 1), columnMajor(sum, x.rows, 1)]);
  yield* addTo(sum, start);
  return sum;
}

export function addTo(sum: Float64Array, values: Float64Array): Steps<void> {
  return inSlices(sum.length, (from, to) => {
    for (let i = from; i < to; i++) sum[i] += values[i];
  });
}
