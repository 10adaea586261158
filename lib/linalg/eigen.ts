import { type Complex, newComplex, partOf } from '../matrix/complex-algebra.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { type ComplexMatrix, complexOf } from '../matrix/matrix.js';
import { asSquareSubject, newMatrix } from '../matrix/operands.js';
import { run } from '../native/call.js';
import { type Heavy, heavy, plan } from '../native/heavy.js';

/** What `eigen` gives. Each vector is a column of length 1, whose sign is arbitrary. */
export type EigenResult =
  | { complex: false; values: Float64Array; vectors: Matrix }
  | { complex: true; values: Complex[]; vectors: ComplexMatrix };

/**
 * Eigenvalues and eigenvectors, as R's `eigen`: descending by value where the matrix is symmetric, and by modulus
 * otherwise. The matrix is tested for symmetry unless `symmetric` is given; `true` reads its lower triangle only.
 * @example
 * eigen([[0, -2], [2, 0]]).values; // [{ re: 0, im: 2 }, { re: 0, im: -2 }]
 */
export const eigen: Heavy<[a: MatrixLike], { symmetric?: boolean | undefined }, EigenResult> = heavy(
  { name: 'eigen', operands: ['a'], options: ['symmetric'] },
  ({ check, options }, input) => {
    const a = asSquareSubject(check, input);
    const symmetric = check.flag('symmetric', options.symmetric);
    const [real, imaginary] = [new Float64Array(a.rows), new Float64Array(a.rows)];
    const packed = newMatrix(check, a.rows, a.rows);
    return plan('eigen', [a, symmetric, real, imaginary, packed], (): EigenResult => {
      if (imaginary.every((part) => part === 0)) return { complex: false, values: real, vectors: packed };
      const vectors = newComplex(check, a.rows, a.rows);
      run(check, 'unpackEigenvectors', packed, imaginary, partOf(vectors, 're'), partOf(vectors, 'im'));
      return {
        complex: true,
        values: Array.from(real, (re, i) => ({ re, im: imaginary[i] })),
        vectors: complexOf(vectors),
      };
    });
  },
);
