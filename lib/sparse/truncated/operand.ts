// What eigs and svds share of their arguments.
import type { Check } from '../../checks/check.js';
import { snapshotOf } from '../../matrix/compressed.js';
import type { Matrix } from '../../matrix/matrix.js';
import { asMatrix, unfilledMatrix } from '../../matrix/operands.js';
import { requireCells } from '../../matrix/shapes.js';
import { isShared } from '../../matrix/storage.js';
import { run } from '../../native/call.js';
import type { Compressed } from '../../native/sparse-kernels.js';
import { shapeOf } from '../compressed.js';
import { asOperator, type CheckedOperator, isOperator } from '../operator.js';
import { asSparse, isSparse } from '../sparse-matrix.js';

export type Operand = { readonly rows: number; readonly cols: number } & (
  | { readonly kind: 'dense'; readonly matrix: Matrix }
  | { readonly kind: 'sparse'; readonly matrix: Compressed }
  | { readonly kind: 'operator'; readonly operator: CheckedOperator }
);

/** The most steps that one search may take. */
export const MAX_STEPS = 2000;
/** Rounding allows no less. */
const MIN_TOLERANCE = 1e-14;

export function readOperand(check: Check, given: unknown, needsTransposed: boolean): Operand {
  if (isOperator(given)) {
    const operator = asOperator(check, given, needsTransposed);
    return { kind: 'operator', operator, rows: operator.rows, cols: operator.cols };
  }
  if (isSparse(given)) {
    const matrix = asSparse(check, 'a', given);
    requireCells(check, 'a', shapeOf(matrix));
    return { kind: 'sparse', matrix, ...shapeOf(matrix) };
  }
  const matrix = asMatrix(check, 'a', given, 'a SparseMatrix, a Matrix or an Operator');
  requireCells(check, 'a', matrix);
  return { kind: 'dense', matrix, rows: matrix.rows, cols: matrix.cols };
}

/** For an async call, whose caller may change the matrix meanwhile. */
export function withOwnCells(check: Check, a: Operand): Operand {
  if (a.kind === 'sparse') return { ...a, matrix: snapshotOf(check, a.matrix) };
  if (a.kind === 'operator' || isShared(a.matrix)) return a;
  const matrix = unfilledMatrix(check, a.rows, a.cols);
  run(check, 'copy', a.matrix, matrix);
  return { ...a, matrix };
}

export function readTolerance(check: Check, given: unknown): number {
  return Math.max(check.tolerance('tol', given) ?? 1e-10, MIN_TOLERANCE);
}

/**
 * How many vectors to multiply at a time. A dense matrix takes as long to read as to multiply by eight. With many wanted
 * pairs, a wider block keeps the work between two products in proportion.
 */
export function blockWidth({ kind }: Operand, count: number): number {
  return Math.max(kind === 'dense' ? 8 : 4, 4 * Math.ceil(count / 32));
}
