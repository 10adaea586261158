import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { asSquareSubject, asSubject, unfilledMatrix } from '../matrix/operands.js';
import { type Heavy, heavy, plan } from '../native/heavy.js';

/** The options of `inverse`. */
export interface InverseOptions {
  /**
   * 'lu' (the default) is R's `solve(a)`, and 'cholesky' is R's `chol2inv(chol(a))`. The other two methods give a
   * pseudo-inverse: 'eigen' for a symmetric matrix, and 'pseudo', which matches `MASS::ginv`, for any matrix.
   */
  method?: 'lu' | 'cholesky' | 'eigen' | 'pseudo' | undefined;
  /**
   * For 'eigen' and 'pseudo', the cutoff below which an eigenvalue or singular value counts as 0, relative to the
   * largest. Their defaults are 1e-6 and √epsilon. For 'lu' and 'cholesky', the smallest reciprocal condition number to
   * accept. Their defaults are epsilon and 0.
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
