import type { Check } from '../checks/check.js';
import { describeShape } from '../checks/describe.js';
import type { Strided } from '../native/kernels.js';
import { readMatrix } from './arguments.js';
import type { Shape } from './views.js';

/** What an element-wise operation takes. A number stands for every cell. */
export type Operand = Strided | number;

export function asOperand(
  check: Check,
  what: string,
  value: unknown,
  wanted: string = 'a Matrix, an array of rows or a number',
): Operand {
  return typeof value === 'number' ? value : readMatrix(check, what, value, wanted);
}

/** Reused, because a new typed array would cost more than a whole operation on a small matrix. */
const numbers = new Float64Array(2);

/**
 * A matrix as it is, or a number as a 1 × 1 matrix. The latter is valid only until `slot` is next used, so call this
 * directly in a kernel's argument list.
 */
export function cellsOf(operand: Operand, slot: 0 | 1 = 0): Strided {
  if (typeof operand !== 'number') return operand;
  numbers[slot] = operand;
  return { data: numbers, offset: slot, rows: 1, cols: 1, rowStride: 1, colStride: 1 };
}

function agree(first: number, second: number): boolean {
  return first === second || first === 1 || second === 1;
}

/** The shape of a result, where a single row or column on either side is repeated. */
export function broadcastShape(check: Check, what: string, shape: Shape, other: Shape | number): Shape {
  if (typeof other === 'number') return shape;
  if (agree(shape.rows, other.rows) && agree(shape.cols, other.cols))
    return { rows: shape.rows === 1 ? other.rows : shape.rows, cols: shape.cols === 1 ? other.cols : shape.cols };
  throw check.error(
    'ERR_SHAPE',
    `expected ${what} to be ${describeShape(shape)}, or one row or column of that; got ${describeShape(other)}`,
  );
}
