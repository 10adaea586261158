import type { MatrixLike } from '../matrix/matrix.js';
import { asSquareSubject } from '../matrix/operands.js';
import { type Heavy, heavy, plan } from '../native/heavy.js';

/**
 * The determinant of a square matrix. If it overflows or underflows, use `logDet`.
 * @example
 * det([[0, 2], [3, 0]]); // -6
 */
export const det: Heavy<[a: MatrixLike], Record<never, never>, number> = heavy(
  { name: 'det', operands: ['a'], options: [] },
  ({ check }, input) => plan('determinant', [asSquareSubject(check, input)], ({ value }) => value),
);

/** As R's `determinant`: det = sign × exp(modulus). A determinant of 0 has modulus −Infinity and sign 1. */
export const logDet: Heavy<[a: MatrixLike], Record<never, never>, { modulus: number; sign: number }> = heavy(
  { name: 'logDet', operands: ['a'], options: [] },
  ({ check }, input) =>
    plan('determinant', [asSquareSubject(check, input)], ({ logModulus, sign }) => ({ modulus: logModulus, sign })),
);
