import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { guardMethods } from '../checks/receiver.js';
import { factoriser } from '../matrix/factors/factoriser.js';
import { formatFactorisation, INSPECT } from '../matrix/format.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { type Apply, applying } from '../matrix/matrix.js';
import { asSquareSubject, unfilledMatrix } from '../matrix/operands.js';
import { run } from '../native/call.js';
import { plan } from '../native/heavy.js';
import type { AsyncOptions } from '../native/job.js';

interface Factors {
  readonly lu: Matrix;
  readonly order: Int32Array;
  readonly determinant: number;
  readonly rcond: number;
}

const { factorsOf, factorAsync } = factoriser('PartialPivLU', [], ({ check }, input) => {
  const a = asSquareSubject(check, input);
  const lu = unfilledMatrix(check, a.rows, a.rows);
  const order = new Int32Array(a.rows);
  return plan('lu', [a, lu, order], (facts): Factors => ({ lu, order, ...facts }));
});

function solveInPlace(check: Check, { lu, order, rcond }: Factors, b: Matrix): Matrix {
  run(check, 'luSolve', lu, order, rcond, Number.EPSILON, b);
  return b;
}

/**
 * The factorisation P A = L U of a square matrix. A singular matrix can be factored too, but `solve` and `inverse` then
 * throw.
 * @example
 * new PartialPivLU([[0, 2], [4, 0]]).solve([2, 4]); // [1, 1]
 */
export class PartialPivLU {
  readonly #factors: Factors;

  /**
   * A⁻¹ b.
   * @throws `ERR_SINGULAR` for a reciprocal condition number under epsilon.
   */
  readonly solve: Apply;

  constructor(a: MatrixLike);
  constructor(a: MatrixLike, options?: unknown) {
    refuseExtra('PartialPivLU', 2, arguments);
    const factors = factorsOf(a, options);
    this.#factors = factors;
    this.solve = applying('PartialPivLU.solve', factors.lu.rows, (check, b) => solveInPlace(check, factors, b));
  }

  /** Factors off the event loop. */
  static async async(a: MatrixLike, options?: AsyncOptions): Promise<PartialPivLU> {
    return new PartialPivLU(await factorAsync(a, options));
  }

  /** U on and above the diagonal, and L, whose diagonal is ones, below it. */
  matrixLU(): Matrix {
    return this.#factors.lu.clone();
  }

  /** The indices of A's rows, in the order that P puts them in. */
  permutation(): Int32Array {
    return this.#factors.order.slice();
  }

  /** det A. */
  determinant(): number {
    return this.#factors.determinant;
  }

  /** An estimate of the reciprocal condition number, in the 1-norm. */
  rcond(): number {
    return this.#factors.rcond;
  }

  /** A⁻¹. Throws as `solve` does. */
  inverse(): Matrix {
    const check = new Check('PartialPivLU.inverse');
    const { lu, order, rcond } = this.#factors;
    const inverse = unfilledMatrix(check, lu.rows, lu.rows);
    run(check, 'luInverse', lu, order, rcond, Number.EPSILON, inverse);
    return inverse;
  }

  /** @internal */
  [INSPECT](): string {
    return formatFactorisation('PartialPivLU', this.#factors.lu);
  }

  static {
    guardMethods('PartialPivLU', PartialPivLU.prototype, (value) => #factors in value);
  }
}
