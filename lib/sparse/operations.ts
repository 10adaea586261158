import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { readMatrixOrVector } from '../matrix/arguments.js';
import { isMatrix, type Matrix, matrixOf } from '../matrix/matrix.js';
import { asMatrix, asRightHandSide, newMatrix } from '../matrix/operands.js';
import { requireShape, requireSquare } from '../matrix/shapes.js';
import { newLayout, unfilledLayout } from '../matrix/storage.js';
import { isArrayLike } from '../matrix/vectors.js';
import { run } from '../native/call.js';
import type { Triangle } from '../native/kernels.js';
import type { Compressed } from '../native/sparse-kernels.js';
import { shapeOf } from './compressed.js';
import { asIndices } from './construct.js';

export function block(
  check: Check,
  a: Compressed,
  given: Record<'row' | 'col' | 'rows' | 'cols', unknown>,
): Compressed {
  const row = check.integer('row', given.row, 0, a[0]);
  const col = check.integer('col', given.col, 0, a[1]);
  const rows = check.integer('rows', given.rows, 0, a[0] - row);
  const cols = check.integer('cols', given.cols, 0, a[1] - col);
  return run(check, 'sparseBlock', ...a, row, col, rows, cols);
}

export function prune(check: Check, a: Compressed, given: unknown): Compressed {
  const threshold = check.number('threshold', given);
  if (!(threshold >= 0)) throw check.mismatch('ERR_VALUE', 'threshold', 'at least 0', threshold);
  return run(check, 'sparsePrune', ...a, threshold);
}

export function permute(check: Check, a: Compressed, order: unknown): Compressed {
  if (typeof order !== 'object' || order === null || isArrayLike(order))
    throw check.mismatch('ERR_TYPE', 'order', 'an object with { rows, cols }', order);
  const given = check.options(order, ['rows', 'cols']);
  const permutation = (name: 'rows' | 'cols', count: number): Int32Array | undefined => {
    if (given[name] === undefined) return undefined;
    const indices = asIndices(check, name, given[name], count);
    if (indices.length === count) return indices;
    throw check.error('ERR_SHAPE', `expected ${name} to be a permutation, of length ${count}; got ${indices.length}`);
  };
  return run(check, 'sparsePermute', ...a, permutation('rows', a[0]), permutation('cols', a[1]));
}

/** The dense operand of an element-wise operation. */
export function denseLike(check: Check, a: Compressed, other: unknown, alternatives: string): Matrix {
  if (!isMatrix(other) && !Array.isArray(other)) {
    throw check.mismatch('ERR_TYPE', 'other', `${alternatives}, a Matrix or an array of rows`, other);
  }
  const b = asMatrix(check, 'other', other);
  requireShape(check, 'other', b, shapeOf(a));
  return b;
}

export function addDense(check: Check, a: Compressed, sign: number, other: unknown): Matrix {
  const b = denseLike(check, a, other, 'a SparseMatrix');
  const result = newMatrix(check, b.rows, b.cols);
  run(check, 'sparseAddDense', ...a, sign, b, result);
  return result;
}

function requireRowForEachColumn(check: Check, [, cols]: Compressed, rows: number): void {
  if (rows === cols) return;
  throw check.error('ERR_SHAPE', `expected other to have ${cols} rows, one for each column of the matrix; got ${rows}`);
}

export function matmulSparse(check: Check, a: Compressed, b: Compressed): Compressed {
  requireRowForEachColumn(check, a, b[0]);
  return run(check, 'sparseMatmul', ...a, ...b);
}

/** With `triangle`, for the symmetric matrix that it stands for. */
export function matmulDense(check: Check, a: Compressed, other: unknown, triangle?: Triangle): Matrix | Float64Array {
  const { matrix, isVector } = readMatrixOrVector(check, 'other', other);
  requireRowForEachColumn(check, a, matrix.rows);
  const result = matrixOf((triangle === undefined ? unfilledLayout : newLayout)(check, a[0], matrix.cols));
  if (triangle === undefined) run(check, 'sparseMatmulDense', ...a, matrix, result);
  else run(check, 'sparseMatmulSymmetric', ...a, triangle, matrix, result);
  return isVector ? result.data : result;
}

export function premultiply(check: Check, a: Compressed, dense: unknown): Matrix {
  const x = asMatrix(check, 'dense', dense);
  if (x.cols !== a[0]) {
    throw check.error(
      'ERR_SHAPE',
      `expected dense to have ${a[0]} columns, one for each row of the matrix; got ${x.cols}`,
    );
  }
  const result = newMatrix(check, x.rows, a[1]);
  run(check, 'sparsePremultiply', ...a, x, result);
  return result;
}

export function solveTriangle(check: Check, a: Compressed, triangle: Triangle, b: unknown): Matrix | Float64Array {
  requireSquare(check, check.subject, shapeOf(a));
  const { matrix, shapeLike } = asRightHandSide(check, b, a[0]);
  const x = newMatrix(check, matrix.rows, matrix.cols);
  run(check, 'loadRightHandSide', matrix, x);
  run(check, 'sparseSolveTriangle', ...a, triangle, x);
  return shapeLike(x);
}

export function asTriangle(check: Check, value: unknown): Triangle {
  const triangle = check.choice('triangle', value, ['lower', 'upper']);
  if (triangle !== undefined) return triangle;
  throw check.error('ERR_TYPE', `expected triangle to be 'lower' or 'upper'; got ${describe(value)}`);
}
