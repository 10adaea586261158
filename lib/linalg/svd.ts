import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { asSubject, newMatrix } from '../matrix/operands.js';
import { type Heavy, heavy, plan } from '../native/heavy.js';

/**
 * The singular value decomposition x = u diag(d) vᵀ, as R's `svd`. d is in descending order. u and v have min(rows,
 * cols) columns, whose signs are arbitrary. For full singular vectors or none, use `BDCSVD`.
 * @example
 * svd([[3, 0], [0, -4]]).d; // [4, 3]
 */
export const svd: Heavy<[x: MatrixLike], Record<never, never>, { d: Float64Array; u: Matrix; v: Matrix }> = heavy(
  { name: 'svd', operands: ['x'], options: [] },
  ({ check }, input) => {
    const x = asSubject(check, input);
    const d = new Float64Array(Math.min(x.rows, x.cols));
    const [u, v] = [newMatrix(check, x.rows, d.length), newMatrix(check, x.cols, d.length)];
    return plan('svd', [x, 'divide-and-conquer', d, u, v], () => ({ d, u, v }));
  },
);
