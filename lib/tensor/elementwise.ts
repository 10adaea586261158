import type { Check } from '../checks/check.js';
import { cellsOf, type Operand } from '../matrix/broadcast.js';
import { fillByCalling } from '../matrix/construct.js';
import type { BinaryOperation, UnaryOperation } from '../native/array-kernels.js';
import { run } from '../native/call.js';
import { readTensor, shapeError } from './arguments.js';
import { asColumn, checkMethod, type Dense, describeDimensions, newDense } from './dense.js';
import { gather, viewOf } from './view.js';

// Elementwise operations ignore the dimensions, so a tensor is passed to the matrix kernels as one column.

function readOperand(check: Check, what: string, value: unknown, { dimensions }: Dense): Operand {
  if (typeof value === 'number') return value;
  const other = readTensor(check, what, value, 'a Tensor or a number');
  if (other.dimensions.length === dimensions.length && other.dimensions.every((size, k) => size === dimensions[k]))
    return asColumn(other);
  const hint = other.dimensions.length === 0 ? ', or to be a number, which get() gives at rank 0' : '';
  throw shapeError(check, what, `dimensions ${describeDimensions(dimensions)}, as the tensor has${hint}`, other);
}

export function transform(a: Dense, operation: UnaryOperation): Dense {
  const check = checkMethod(operation, a);
  const result = newDense(check, a.dimensions);
  run(check, 'transformCells', operation, asColumn(a), asColumn(result));
  return result;
}

export function combine(a: Dense, operation: BinaryOperation, other: unknown, method: string = operation): Dense {
  const check = checkMethod(method, a);
  const b = readOperand(check, operation === 'pow' ? 'exponent' : 'other', other, a);
  const result = newDense(check, a.dimensions);
  run(check, 'combineCells', operation, asColumn(a), cellsOf(b), asColumn(result));
  return result;
}

export function select(condition: Dense, whereTrue: unknown, whereFalse: unknown): Dense {
  const check = checkMethod('select', condition);
  const a = readOperand(check, 'whereTrue', whereTrue, condition);
  const b = readOperand(check, 'whereFalse', whereFalse, condition);
  const result = newDense(check, condition.dimensions);
  run(check, 'selectCells', asColumn(condition), cellsOf(a, 0), cellsOf(b, 1), asColumn(result));
  return result;
}

export function map(a: Dense, f: (value: number) => number): Dense {
  const check = checkMethod('map', a);
  check.callback('f', f);
  // From a copy, so that `f` sees the elements as they were whatever it does to the tensor.
  const result = gather(check, viewOf(a));
  const { data } = result;
  fillByCalling(
    check,
    asColumn(result),
    (k) => f(data[k]),
    (k) => `the result of f for data[${k}]`,
  );
  return result;
}
