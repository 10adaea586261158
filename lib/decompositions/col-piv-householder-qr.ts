import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { guardMethods } from '../checks/receiver.js';
import { checkThreshold, factoriser, type RankOptions } from '../matrix/factors/factoriser.js';
import { formatFactorisation, INSPECT } from '../matrix/format.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { type Apply, applying } from '../matrix/matrix.js';
import { asSubject, newIdentity } from '../matrix/operands.js';
import { requireSquare } from '../matrix/shapes.js';
import { plan } from '../native/heavy.js';
import type { AsyncOptions } from '../native/job.js';
import { QRBase } from './qr-base.js';
import { allocateQr, type QrFactors, solveOnKept } from './qr-factors.js';

const { factorsOf, factorAsync } = factoriser('ColPivHouseholderQR', ['threshold'], ({ check, options }, input) => {
  const a = asSubject(check, input);
  const threshold = checkThreshold(check, options.threshold, a);
  const { packed, taus, order } = allocateQr(check, a);
  return plan('pivotedQr', [a, threshold, packed, taus, order], (rank) => ({ packed, taus, order, rank }));
});

/**
 * A P = Q R, taking the longest remaining column at each step, which reveals the rank.
 * @example
 * new ColPivHouseholderQR([[1, 2], [2, 4], [3, 6]]).rank(); // 1
 */
export class ColPivHouseholderQR extends QRBase {
  readonly #factors: QrFactors;

  /** An x that minimises ‖A x − b‖. Columns that were found dependent get the coefficient 0. */
  readonly solve: Apply;

  constructor(a: MatrixLike, options?: RankOptions) {
    refuseExtra('ColPivHouseholderQR', 2, arguments);
    const factors = factorsOf(a, options);
    super('ColPivHouseholderQR', factors);
    this.#factors = factors;
    this.solve = applying('ColPivHouseholderQR.solve', factors.packed.rows, (check, b) =>
      solveOnKept(check, factors, b, 0),
    );
  }

  /** Factors off the event loop. */
  static async async(a: MatrixLike, options?: RankOptions & AsyncOptions): Promise<ColPivHouseholderQR> {
    return new ColPivHouseholderQR(await factorAsync(a, options));
  }

  /** The number of pivots above the threshold. */
  rank(): number {
    return this.#factors.rank;
  }

  /** The indices of A's columns, in the order that P puts them in. */
  colsPermutation(): Int32Array {
    return this.#factors.order.slice();
  }

  /**
   * A⁻¹.
   * @throws `ERR_SINGULAR` where the rank is not full, and `ERR_SHAPE` where A is not square.
   */
  inverse(): Matrix {
    const check = new Check('ColPivHouseholderQR.inverse');
    const { packed, rank } = this.#factors;
    requireSquare(check, 'a', packed);
    if (rank < packed.cols)
      throw check.error(
        'ERR_SINGULAR',
        `expected a to be invertible; it is singular, with rank ${rank} of ${packed.cols}`,
      );
    return solveOnKept(check, this.#factors, newIdentity(check, rank), 0);
  }

  /** @internal */
  override [INSPECT](): string {
    return formatFactorisation('ColPivHouseholderQR', this.#factors.packed, `rank ${this.rank()}`);
  }

  static {
    guardMethods('ColPivHouseholderQR', ColPivHouseholderQR.prototype, (value) => #factors in value);
  }
}
