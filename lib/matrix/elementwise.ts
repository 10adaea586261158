import { Check } from '../checks/check.js';
import type { Arithmetic, BinaryOperation, UnaryOperation } from '../native/array-kernels.js';
import { run } from '../native/call.js';
import type { Strided } from '../native/kernels.js';
import { checkMethod, readInstance } from './arguments.js';
import { asOperand, broadcastShape, cellsOf, type Operand } from './broadcast.js';
import { fillByCalling } from './construct.js';
import { copyOf } from './convert.js';
import { requireShape } from './shapes.js';
import { unfilledLayout } from './storage.js';

export function transform(a: Strided, operation: UnaryOperation, method: string = operation): Strided {
  const check = checkMethod(`Matrix.${method}`, a);
  const result = unfilledLayout(check, a.rows, a.cols);
  run(check, 'transformCells', operation, a, result);
  return result;
}

/** Writes to `out`, or else to a new matrix. */
export function combineInto(check: Check, operation: BinaryOperation, a: Strided, b: Operand, out?: Strided): Strided {
  const result = out ?? unfilledLayout(check, a.rows, a.cols);
  run(check, 'combineCells', operation, a, cellsOf(b), result);
  return result;
}

export function combine(
  a: Strided,
  operation: BinaryOperation,
  other: unknown,
  method: string = operation,
  what: string = 'other',
): Strided {
  const check = checkMethod(`Matrix.${method}`, a);
  const b = asOperand(check, what, other);
  const { rows, cols } = broadcastShape(check, what, a, b);
  return combineInto(check, operation, a, b, unfilledLayout(check, rows, cols));
}

/** The four operations that also take `out`. */
export function arithmetic(a: Strided, operation: Arithmetic, other: unknown, options: unknown): Strided {
  const check = checkMethod(`Matrix.${operation}`, a);
  const { out } = check.options(options, ['out']);
  const b = asOperand(check, 'other', other);
  const shape = broadcastShape(check, 'other', a, b);
  const result = out === undefined ? unfilledLayout(check, shape.rows, shape.cols) : readInstance(check, 'out', out);
  requireShape(check, 'out', result, shape);
  return combineInto(check, operation, a, b, result);
}

export function select(condition: Strided, whereTrue: unknown, whereFalse: unknown): Strided {
  const check = checkMethod('Matrix.select', condition);
  const [a, b] = [asOperand(check, 'whereTrue', whereTrue), asOperand(check, 'whereFalse', whereFalse)];
  const { rows, cols } = broadcastShape(check, 'whereFalse', broadcastShape(check, 'whereTrue', condition, a), b);
  const result = unfilledLayout(check, rows, cols);
  run(check, 'selectCells', condition, cellsOf(a, 0), cellsOf(b, 1), result);
  return result;
}

export function map(a: Strided, f: (value: number, row: number, col: number) => number): Strided {
  const check = new Check('Matrix.map');
  check.callback('f', f);
  // From a copy, so that `f` sees the cells as they were whatever it does to the matrix.
  const result = copyOf(check, a);
  const { data, rows } = result;
  fillByCalling(
    check,
    result,
    (i, j) => f(data[i + j * rows], i, j),
    (i, j) => `the result of f at row ${i}, column ${j}`,
  );
  return result;
}
