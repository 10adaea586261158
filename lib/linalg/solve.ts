import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { asRightHandSide, asSquareSubject, unfilledMatrix } from '../matrix/operands.js';
import type { VectorLike } from '../matrix/vectors.js';
import { heavy, plan } from '../native/heavy.js';
import type { AsyncOptions } from '../native/job.js';

/** An operation on a matrix and a right-hand side. The result is a vector if `b` is a vector. */
export interface Apply2 {
  (a: MatrixLike, b: MatrixLike): Matrix;
  (a: MatrixLike, b: VectorLike): Float64Array;
}

/** @inline */
type Solve = Apply2 & {
  async(a: MatrixLike, b: MatrixLike, options?: AsyncOptions): Promise<Matrix>;
  async(a: MatrixLike, b: VectorLike, options?: AsyncOptions): Promise<Float64Array>;
};

/**
 * Solves a x = b for a square matrix, as R's `solve(a, b)`. For R's `solve(a)`, use `inverse(a)`.
 * @throws `ERR_SINGULAR` where the reciprocal condition number is below epsilon.
 * @example
 * solve([[2, 0], [0, 4]], [2, 2]); // [1, 0.5]
 */
export const solve = heavy({ name: 'solve', operands: ['a', 'b'], options: [] }, ({ check }, first, second) => {
  const a = asSquareSubject(check, first);
  if (second === undefined)
    throw check.error('ERR_TYPE', 'expected a right-hand side b; for the inverse, call inverse(a)');
  const { matrix: b, shapeLike } = asRightHandSide(check, second, a.rows);
  const x = unfilledMatrix(check, b.rows, b.cols);
  return plan('solve', [a, b, Number.EPSILON, x], () => shapeLike(x));
}) as Solve;
