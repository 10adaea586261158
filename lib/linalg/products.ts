import type { Check } from '../checks/check.js';
import { describeShape } from '../checks/describe.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { toMatrix } from '../matrix/matrix.js';
import { asMatrix, unfilledMatrix } from '../matrix/operands.js';
import { outputFor } from '../matrix/output.js';
import { type Heavy, heavy, plan } from '../native/heavy.js';
import type { AsyncOptions } from '../native/job.js';

/** A product of two matrices, or of one with itself. */
export interface Product {
  (x: MatrixLike, y?: MatrixLike): Matrix;
  /** The same result, bit for bit, computed on another thread. */
  async(x: MatrixLike, y?: MatrixLike, options?: AsyncOptions): Promise<Matrix>;
}

function mismatch(check: Check, wanted: string, first: Matrix, second: Matrix): Error {
  return check.error('ERR_SHAPE', `expected ${wanted}; got ${describeShape(first)} and ${describeShape(second)}`);
}

/**
 * The matrix product, as R's `a %*% b`. NaN propagates. `out` may be one of the operands.
 * @example
 * matmul([[1, 2]], [[3], [4]]).toArray(); // [[11]]
 */
export const matmul: Heavy<[a: MatrixLike, b: MatrixLike], { out?: Matrix | undefined }, Matrix> = heavy(
  { name: 'matmul', operands: ['a', 'b'], options: ['out'] },
  (call, first, second) => {
    const a = asMatrix(call.check, 'a', first);
    const b = asMatrix(call.check, 'b', second);
    if (a.cols !== b.rows) throw mismatch(call.check, 'a to have as many columns as b has rows', a, b);
    const { target, deliver } = outputFor(call, a.rows, b.cols, [a, b]);
    return plan('multiply', [a, b, target], () => toMatrix(deliver()));
  },
);

/** The product that sums over the operands' `shared` dimension. */
function productOver(name: string, shared: 'rows' | 'columns'): Product {
  const orient = (matrix: Matrix): Matrix => (shared === 'rows' ? matrix.transpose() : matrix);
  return heavy({ name, operands: ['x', 'y'], options: [] }, ({ check }, first, second) => {
    const x = asMatrix(check, 'x', first);
    const y = second === undefined || second === null || second === first ? x : asMatrix(check, 'y', second);
    const [left, right] = [orient(x), orient(y)];
    if (left.cols !== right.cols) throw mismatch(check, `x and y to have the same number of ${shared}`, x, y);
    const product = unfilledMatrix(check, left.rows, right.rows);
    if (x === y) return plan('multiplyByOwnTranspose', [left, product], () => product);
    return plan('multiply', [left, right.transpose(), product], () => product);
  });
}

/** Xᵀ Y. Without `y` it gives Xᵀ X, which is exactly symmetric and takes half the work. NaN propagates. */
export const crossprod: Product = productOver('crossprod', 'rows');

/** X Yᵀ. Without `y` it gives X Xᵀ, which is exactly symmetric and takes half the work. NaN propagates. */
export const tcrossprod: Product = productOver('tcrossprod', 'columns');
