import { Check } from '../checks/check.js';
import { describeShape } from '../checks/describe.js';
import { readMatrix } from '../matrix/arguments.js';
import { isMatrix, type Matrix } from '../matrix/matrix.js';
import { unfilledMatrix } from '../matrix/operands.js';
import { requireCells } from '../matrix/shapes.js';
import { run } from '../native/call.js';
import type { Strided } from '../native/kernels.js';
import { isSparse } from './sparse-matrix.js';

/**
 * A matrix that is known only by its products. Its functions run on the calling thread, in an async call too, and what
 * they throw passes through. They may keep, overwrite or return their argument.
 * @example
 * const twice: Operator = { rows: 3, cols: 3, apply: (x) => x.mul(2) };
 */
export interface Operator {
  /** The number of rows. */
  rows: number;
  /** The number of columns. */
  cols: number;
  /** The matrix times x, which has `cols` rows and any number of columns. */
  apply(x: Matrix): Matrix;
  /** Its transpose times x, which `svds` and `leastSquaresConjugateGradient` need. */
  transposed?: ((x: Matrix) => Matrix) | undefined;
}

/** Writes the product to y, which is finite and has the right shape. The user's code never sees x or y. */
export type Multiply = (x: Strided, y: Strided) => void;

export interface CheckedOperator {
  readonly rows: number;
  readonly cols: number;
  readonly apply: Multiply;
  /** The same as `apply` unless it was asked for. */
  readonly transposed: Multiply;
}

/** Whether a value is meant as an Operator, though it may not be a sound one. */
export function isOperator(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !isSparse(value) && !isMatrix(value) && 'apply' in value;
}

export function asOperator(check: Check, given: object, needsTransposed: boolean): CheckedOperator {
  const members = given as Record<keyof Operator, unknown>;
  const [rows, cols] = [check.size('a.rows', members.rows), check.size('a.cols', members.cols)];
  requireCells(check, 'a', { rows, cols });

  const guard = (name: 'apply' | 'transposed'): Multiply => {
    const method = members[name];
    check.callback(`a.${name}`, method);
    const ofResult = new Check(check.name, `the result of a.${name}`);
    return (x, y) => {
      const argument = unfilledMatrix(check, x.rows, x.cols);
      run(check, 'copy', x, argument);
      const result = readMatrix(check, ofResult.subject, Reflect.apply(method as Operator['apply'], given, [argument]));
      if (result.rows !== y.rows || result.cols !== y.cols) {
        const wanted = `${describeShape(y)}, for an argument of ${describeShape(x)}`;
        throw check.error('ERR_SHAPE', `expected ${ofResult.subject} to be ${wanted}; got ${describeShape(result)}`);
      }
      run(check, 'copy', result, y);
      run(ofResult, 'inspectDense', y, false);
    };
  };
  const apply = guard('apply');
  return { rows, cols, apply, transposed: needsTransposed ? guard('transposed') : apply };
}
