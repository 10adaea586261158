import { isFloat64Array } from 'node:util/types';
import type { Check } from '../checks/check.js';
import { describeShape } from '../checks/describe.js';
import { copyOf } from '../matrix/convert.js';
import { isMatrix } from '../matrix/matrix.js';
import { asMatrix, requireMatrix } from '../matrix/operands.js';
import { columnMajor, isShared, mayOverlap, requireAttached } from '../matrix/storage.js';
import { asVector } from '../matrix/vectors.js';
import { transposed } from '../matrix/views.js';
import type { Strided } from '../native/kernels.js';
import { type DenseType, DYNAMIC, type Parameter } from './signature.js';

/** The values passed to the binary. None can run the user's code, as a getter could, while C++ holds a pointer. */
export type Input = number | string | Float64Array;

interface Dense {
  readonly name: string;
  readonly type: DenseType;
  /** Transposed where the type is row-major, so that Eigen's inner stride is always `rowStride`. */
  readonly view: Strided;
  /** Whether the view is of the caller's own memory, and not a copy made from an array. */
  readonly isCallers: boolean;
}

function readVector(check: Check, name: string, type: DenseType, value: unknown): Strided {
  let view: Strided;
  if (isMatrix(value)) {
    if (value.rows !== 1 && value.cols !== 1)
      throw check.error('ERR_SHAPE', `expected ${name} to have one column or one row; got ${describeShape(value)}`);
    view = value.cols === 1 ? value : transposed(value);
  } else {
    if (type.isWritable && !isFloat64Array(value))
      throw check.mismatch('ERR_TYPE', name, 'a Float64Array or a Matrix, as it is written to', value);
    const data = asVector(check, name, value);
    view = columnMajor(data, data.length, 1);
  }
  const length = type.isRowMajor ? type.cols : type.rows;
  if (length === DYNAMIC || length === view.rows) return view;
  throw check.error('ERR_SHAPE', `expected ${name} to have length ${length}; got ${view.rows}`);
}

function readMatrix(check: Check, name: string, type: DenseType, value: unknown): Strided {
  const matrix = type.isWritable
    ? requireMatrix(check, name, value, 'a Matrix, as it is written to')
    : asMatrix(check, name, value);
  for (const [size, unit] of [
    ['rows', 'rows'],
    ['cols', 'columns'],
  ] as const) {
    if (type[size] !== DYNAMIC && type[size] !== matrix[size])
      throw check.error('ERR_SHAPE', `expected ${name} to have ${type[size]} ${unit}; got ${describeShape(matrix)}`);
  }
  return type.isRowMajor ? transposed(matrix) : matrix;
}

function read(check: Check, { name, type }: Parameter, value: unknown): number | string | Dense {
  switch (type.kind) {
    case 'number':
      return check.number(name, value);
    case 'integer':
      return check.integer(name, value, type.least, type.most);
    case 'boolean':
      if (typeof value !== 'boolean') throw check.mismatch('ERR_TYPE', name, 'true or false', value);
      return Number(value);
    case 'string':
      if (typeof value !== 'string') throw check.mismatch('ERR_TYPE', name, 'a string', value);
      return value;
    default: {
      const view = (type.kind === 'vector' ? readVector : readMatrix)(check, name, type, value);
      return { name, type, view, isCallers: isMatrix(value) || isFloat64Array(value) };
    }
  }
}

/** The view as the binary takes it, or undefined where the type cannot express its strides. */
function flatten(type: DenseType, { data, offset, rows, cols, rowStride, colStride }: Strided): Input[] | undefined {
  if (rows === 0 || cols === 0) return [data, 0, rows, cols, 1, 1];
  // The stride of a dimension of length 1 is never used, so set it to what the type requires.
  const inner = rows > 1 ? rowStride : type.anyInnerStride && !type.anyOuterStride && cols > 1 ? colStride : 1;
  const outer = cols > 1 ? colStride : inner * rows;
  const fits = (type.anyInnerStride || inner === 1) && (type.anyOuterStride || outer === inner * rows);
  // Eigen reads a stride of 0 as the default, and its products do not allow for negative ones.
  return fits && inner > 0 && outer > 0 ? [data, offset, rows, cols, inner, outer] : undefined;
}

function describeLayout({ kind, isRowMajor, anyInnerStride, anyOuterStride }: DenseType): string {
  if (anyInnerStride) return anyOuterStride || kind === 'vector' ? 'positive strides' : 'evenly spaced cells';
  if (kind === 'vector') return 'contiguous cells';
  const lines = isRowMajor ? 'rows' : 'columns';
  return anyOuterStride ? `contiguous ${lines}, in order` : `contiguous ${lines}, with no gaps between them`;
}

function writableInputs(check: Check, { name, type, view }: Dense, isAsync: boolean): Input[] {
  if (isAsync && !isShared(view)) {
    throw check.error(
      'ERR_TYPE',
      `expected ${name} to be in a SharedArrayBuffer, as an async call writes to it; got ordinary memory. ` +
        'Matrix.zeros(rows, cols, { shared: true }) makes such a matrix',
    );
  }
  const inputs = flatten(type, view);
  if (inputs !== undefined) return inputs;
  throw check.error(
    'ERR_TYPE',
    `expected ${name} to have ${describeLayout(type)}, as it is written to in place; got a view of another layout`,
  );
}

/** Checks a call's arguments, and copies those that cannot be read in place. */
export function inputsOf(
  check: Check,
  parameters: readonly Parameter[],
  given: readonly unknown[],
  isAsync: boolean,
): Input[] {
  // Reading an array may run a getter, so all are read before any buffer is relied on.
  const values = parameters.map((parameter, i) => read(check, parameter, given[i]));
  const written = values.filter((value): value is Dense => typeof value === 'object' && value.type.isWritable);
  const inputs: Input[] = [];
  for (const value of values) {
    if (typeof value !== 'object') {
      inputs.push(value);
      continue;
    }
    const { name, type, view, isCallers } = value;
    requireAttached(check, name, view);
    if (type.isWritable) {
      inputs.push(...writableInputs(check, value, isAsync));
      continue;
    }
    const mayChange = (isAsync && !isShared(view)) || written.some((target) => mayOverlap(view, target.view));
    const inPlace = isCallers && mayChange ? undefined : flatten(type, view);
    inputs.push(...(inPlace ?? (flatten(type, copyOf(check, view)) as Input[])));
  }
  return inputs;
}
