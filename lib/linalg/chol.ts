import { checkTriangle, type SymmetricOptions } from '../matrix/factors/factoriser.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { asSquareSubject, unfilledMatrix } from '../matrix/operands.js';
import { type Heavy, heavy, plan } from '../native/heavy.js';

/**
 * The upper triangular U with Uᵀ U = a, as R's `chol`.
 * @throws `ERR_NOT_POSITIVE_DEFINITE`, naming the first pivot that fails.
 * @example
 * chol([[9, 3], [3, 5]]).toArray(); // [[3, 1], [0, 2]]
 */
export const chol: Heavy<[a: MatrixLike], SymmetricOptions, Matrix> = heavy(
  { name: 'chol', operands: ['a'], options: ['triangle'] },
  ({ check, options }, input) => {
    const a = asSquareSubject(check, input);
    const u = unfilledMatrix(check, a.rows, a.rows);
    return plan('cholesky', [a, checkTriangle(check, options.triangle), 'upper', u], () => u);
  },
);
