import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { asSquareSubject, asSubject, unfilledMatrix } from '../matrix/operands.js';
import { type Heavy, heavy, plan } from '../native/heavy.js';

/** The options of `inverse`. */
export interface InverseOptions {
  /**
   * 'lu' (the default) is R's `solve(a)`, and 'cholesky' its `chol2inv(chol(a))`. Two give a pseudo-inverse: 'eigen' of
   * a symmetric matrix, and 'pseudo', which matches `MASS::ginv`, of any.
   */
  method?: 'lu' | 'cholesky' | 'eigen' | 'pseudo' | undefined;
  /**
   * For 'eigen' (1e-6) and 'pseudo' (√epsilon), what counts as 0, relative to the largest eigenvalue or singular value.
   * For 'lu' (epsilon) and 'cholesky' (0), the least reciprocal condition number.
   */
  tol?: number | undefined;
}

const DEFAULT_TOLERANCES = { lu: Number.EPSILON, cholesky: 0, eigen: 1e-6, pseudo: Math.sqrt(Number.EPSILON) };

/**
 * The inverse of a matrix, or its pseudo-inverse.
 * @throws `ERR_SINGULAR`, under 'lu' and 'cholesky'.
 * @example
 * inverse([[2, 0], [0, 4]]).toArray(); // [[0.5, 0], [0, 0.25]]
 */
export const inverse: Heavy<[a: MatrixLike], InverseOptions, Matrix> = heavy(
  { name: 'inverse', operands: ['a'], options: ['method', 'tol'] },
  ({ check, options }, input) => {
    const method = check.choice('method', options.method, ['lu', 'cholesky', 'eigen', 'pseudo']) ?? 'lu';
    const tol = check.tolerance('tol', options.tol) ?? DEFAULT_TOLERANCES[method];
    const a = method === 'pseudo' ? asSubject(check, input) : asSquareSubject(check, input);
    const result = unfilledMatrix(check, a.cols, a.rows);
    return plan('invert', [a, method, tol, result], () => result);
  },
);
