import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { guardMethods } from '../checks/receiver.js';
import { checkTriangle, factoriser, type SymmetricOptions } from '../matrix/factors/factoriser.js';
import { weightedProduct } from '../matrix/factors/weighted-product.js';
import { formatFactorisation, INSPECT } from '../matrix/format.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { matrixOf } from '../matrix/matrix.js';
import { asSquareSubject, newMatrix } from '../matrix/operands.js';
import { plan } from '../native/heavy.js';
import type { AsyncOptions } from '../native/job.js';

interface Factors {
  readonly values: Float64Array;
  readonly vectors: Matrix | undefined;
}

const NAME = 'SelfAdjointEigenSolver';

const { factorsOf, factorAsync } = factoriser(NAME, ['triangle', 'vectors'], ({ check, options }, input) => {
  const a = asSquareSubject(check, input);
  const triangle = checkTriangle(check, options.triangle);
  const values = new Float64Array(a.rows);
  const vectors = check.flag('vectors', options.vectors) === false ? undefined : newMatrix(check, a.rows, a.rows);
  return plan('symmetricEigen', [a, triangle, values, vectors], (): Factors => ({ values, vectors }));
});

/**
 * A = V diag(λ) Vᵀ, for a symmetric matrix. With `vectors: false`, only the eigenvalues are computed.
 * @example
 * new SelfAdjointEigenSolver([[2, 1], [1, 2]]).eigenvalues(); // about [1, 3]
 */
export class SelfAdjointEigenSolver {
  readonly #factors: Factors;

  constructor(a: MatrixLike, options?: SymmetricOptions & { vectors?: boolean | undefined }) {
    refuseExtra('SelfAdjointEigenSolver', 2, arguments);
    this.#factors = factorsOf(a, options);
  }

  /** Factors off the event loop. */
  static async async(
    a: MatrixLike,
    options?: SymmetricOptions & { vectors?: boolean | undefined } & AsyncOptions,
  ): Promise<SelfAdjointEigenSolver> {
    return new SelfAdjointEigenSolver(await factorAsync(a, options));
  }

  /** The eigenvalues in ascending order, which is Eigen's order and the reverse of R's. */
  eigenvalues(): Float64Array {
    return this.#factors.values.slice();
  }

  /** The eigenvectors, as orthonormal columns whose signs are arbitrary. */
  eigenvectors(): Matrix {
    return this.#vectors(new Check(`${NAME}.eigenvectors`)).clone();
  }

  /**
   * The symmetric square root of A.
   * @throws `ERR_NOT_POSITIVE_DEFINITE` where an eigenvalue is negative by more than rounding.
   */
  operatorSqrt(): Matrix {
    const check = new Check(`${NAME}.operatorSqrt`);
    return matrixOf(weightedProduct(check, this.#vectors(check), this.#roots(check)));
  }

  /**
   * The inverse of `operatorSqrt()`. It throws the same errors, and also `ERR_SINGULAR` if an eigenvalue is about 0.
   */
  operatorInverseSqrt(): Matrix {
    const check = new Check(`${NAME}.operatorInverseSqrt`);
    const [vectors, roots] = [this.#vectors(check), this.#roots(check)];
    const [smallest] = this.#factors.values;
    if (smallest <= this.#noise())
      throw check.error('ERR_SINGULAR', `expected a to be invertible; it is singular, with the eigenvalue ${smallest}`);
    return matrixOf(
      weightedProduct(
        check,
        vectors,
        roots.map((root) => 1 / root),
      ),
    );
  }

  /** @internal */
  [INSPECT](): string {
    const size = this.#factors.values.length;
    return formatFactorisation(NAME, { rows: size, cols: size });
  }

  #vectors(check: Check): Matrix {
    if (this.#factors.vectors !== undefined) return this.#factors.vectors;
    throw check.error('ERR_VALUE', 'expected a decomposition with vectors; got one made with vectors: false');
  }

  /** How far rounding can move an eigenvalue of a semidefinite matrix. */
  #noise(): number {
    const { values } = this.#factors;
    return Math.max(values.length, 8) * Number.EPSILON * Math.abs(values[values.length - 1]);
  }

  #roots(check: Check): Float64Array {
    const { values } = this.#factors;
    if (values[0] >= -this.#noise()) return values.map((value) => Math.sqrt(Math.max(value, 0)));
    throw check.error(
      'ERR_NOT_POSITIVE_DEFINITE',
      `expected a to be positive semidefinite; got the eigenvalue ${values[0]}`,
    );
  }

  static {
    guardMethods('SelfAdjointEigenSolver', SelfAdjointEigenSolver.prototype, (value) => #factors in value);
  }
}
