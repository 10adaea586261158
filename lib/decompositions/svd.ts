import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { guardMethods, guardStatics } from '../checks/receiver.js';
import { checkThreshold, type Factoriser, factoriser, type RankOptions } from '../matrix/factors/factoriser.js';
import { weightedProduct } from '../matrix/factors/weighted-product.js';
import { formatFactorisation, INSPECT } from '../matrix/format.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { type Apply, applying, matrixOf } from '../matrix/matrix.js';
import { asSubject, newMatrix } from '../matrix/operands.js';
import { run } from '../native/call.js';
import { plan } from '../native/heavy.js';
import type { AsyncOptions } from '../native/job.js';
import type { SvdMethod } from '../native/spectral-kernels.js';

/** The options of `BDCSVD` and `JacobiSVD`. */
export interface SVDOptions extends RankOptions {
  /** 'thin' (the default) gives U and V min(rows, cols) columns; 'full' makes them square. */
  vectors?: 'thin' | 'full' | 'none' | undefined;
}

interface Vectors {
  readonly u: Matrix;
  readonly v: Matrix;
}

interface Factors {
  readonly rows: number;
  readonly cols: number;
  readonly values: Float64Array;
  readonly vectors: Vectors | undefined;
  readonly rank: number;
}

function svdFactoriser(name: string, method: SvdMethod): Factoriser<Factors> {
  return factoriser(name, ['threshold', 'vectors'], ({ check, options }, input) => {
    const a = asSubject(check, input);
    const threshold = checkThreshold(check, options.threshold, a);
    const kind = check.choice('vectors', options.vectors, ['thin', 'full', 'none']);
    const values = new Float64Array(Math.min(a.rows, a.cols));
    const basis = (size: number): Matrix => newMatrix(check, size, kind === 'full' ? size : values.length);
    const vectors = kind === 'none' ? undefined : { u: basis(a.rows), v: basis(a.cols) };
    return plan('svd', [a, method, values, vectors?.u, vectors?.v], () => {
      const rank = values.findLastIndex((value) => value > threshold * values[0]) + 1;
      return { rows: a.rows, cols: a.cols, values, vectors, rank };
    });
  });
}

function vectorsOf(check: Check, { vectors }: Factors): Vectors {
  if (vectors !== undefined) return vectors;
  throw check.error('ERR_VALUE', "expected a decomposition with vectors; got one made with vectors: 'none'");
}

function solve(check: Check, factors: Factors, b: Matrix): Matrix {
  const { u, v } = vectorsOf(check, factors);
  const { values, rank } = factors;
  const projected = newMatrix(check, b.cols, rank);
  run(check, 'multiply', b.transpose(), u.block(0, 0, u.rows, rank), projected);
  return matrixOf(
    weightedProduct(
      check,
      v.block(0, 0, v.rows, rank),
      values.subarray(0, rank).map((value) => 1 / value),
      projected,
    ),
  );
}

/** A = U diag(σ) Vᵀ. The signs of the vectors are arbitrary. Every method returns a copy. */
abstract class SVDBase {
  readonly #name: string;
  readonly #factors: Factors;

  /** The minimum-norm x that minimises ‖A x − b‖. The singular values beyond the rank are treated as 0. */
  readonly solve: Apply;

  /** @internal */
  protected constructor(name: string, factors: Factors) {
    this.#name = name;
    this.#factors = factors;
    this.solve = applying(`${name}.solve`, factors.rows, (check, b) => solve(check, factors, b));
  }

  /** The singular values, in descending order. */
  singularValues(): Float64Array {
    return this.#factors.values.slice();
  }

  /** The left singular vectors, as columns. */
  matrixU(): Matrix {
    return vectorsOf(new Check(`${this.#name}.matrixU`), this.#factors).u.clone();
  }

  /** The right singular vectors, as columns. */
  matrixV(): Matrix {
    return vectorsOf(new Check(`${this.#name}.matrixV`), this.#factors).v.clone();
  }

  /** The number of singular values above the threshold. */
  rank(): number {
    return this.#factors.rank;
  }

  /** @internal */
  [INSPECT](): string {
    return formatFactorisation(this.#name, this.#factors, `rank ${this.rank()}`);
  }

  static {
    guardMethods('SVD', SVDBase.prototype, (value) => #name in value);
  }
}

const byJacobi = svdFactoriser('JacobiSVD', 'jacobi');
const byDividing = svdFactoriser('BDCSVD', 'divide-and-conquer');

/**
 * The SVD by Jacobi rotations. It is slower than `BDCSVD`, but singular values that are small only because rows or
 * columns are scaled keep their relative accuracy.
 */
export class JacobiSVD extends SVDBase {
  constructor(a: MatrixLike, options?: SVDOptions) {
    refuseExtra('JacobiSVD', 2, arguments);
    super('JacobiSVD', byJacobi.factorsOf(a, options));
  }

  /** Factors off the event loop. */
  static async async(a: MatrixLike, options?: SVDOptions & AsyncOptions): Promise<JacobiSVD> {
    return new JacobiSVD(await byJacobi.factorAsync(a, options));
  }

  static {
    guardStatics('JacobiSVD', JacobiSVD);
  }
}

/**
 * The SVD by bidiagonal divide and conquer, for any size.
 * @example
 * new BDCSVD([[3, 0], [0, -4]]).singularValues(); // [4, 3]
 */
export class BDCSVD extends SVDBase {
  constructor(a: MatrixLike, options?: SVDOptions) {
    refuseExtra('BDCSVD', 2, arguments);
    super('BDCSVD', byDividing.factorsOf(a, options));
  }

  /** Factors off the event loop. */
  static async async(a: MatrixLike, options?: SVDOptions & AsyncOptions): Promise<BDCSVD> {
    return new BDCSVD(await byDividing.factorAsync(a, options));
  }

  static {
    guardStatics('BDCSVD', BDCSVD);
  }
}
