import { refuseExtra } from '../checks/extra-arguments.js';
import { guardStatics } from '../checks/receiver.js';
import { factoriser } from '../matrix/factors/factoriser.js';
import type { MatrixLike } from '../matrix/matrix.js';
import { type Apply, applying } from '../matrix/matrix.js';
import { asSubject } from '../matrix/operands.js';
import { run } from '../native/call.js';
import { plan } from '../native/heavy.js';
import type { AsyncOptions } from '../native/job.js';
import { QRBase } from './qr-base.js';
import { allocateQr, solveOnKept } from './qr-factors.js';

const { factorsOf, factorAsync } = factoriser('HouseholderQR', [], ({ check }, input) => {
  const a = asSubject(check, input);
  const { packed, taus, order } = allocateQr(check, a);
  return plan('householderQr', [a, packed, taus], () => ({
    packed,
    taus,
    order: order.map((_, k) => k),
    rank: taus.length,
  }));
});

/**
 * A = Q R, without pivoting: the quickest QR, for a matrix whose columns are independent.
 * @example
 * new HouseholderQR([[1, 1], [1, 2], [1, 3]]).solve([3, 5, 7]); // about [1, 2]
 */
export class HouseholderQR extends QRBase {
  /**
   * The x that minimises ‖A x − b‖. If A has more columns than rows, only its first columns are used, as many as it has
   * rows, and the others get the coefficient 0.
   * @throws `ERR_SINGULAR` if the columns used are linearly dependent.
   */
  readonly solve: Apply;

  constructor(a: MatrixLike);
  constructor(a: MatrixLike, options?: unknown) {
    refuseExtra('HouseholderQR', 2, arguments);
    const factors = factorsOf(a, options);
    super('HouseholderQR', factors);
    const { packed, rank } = factors;
    let rcond: number | undefined;
    this.solve = applying('HouseholderQR.solve', packed.rows, (check, b) => {
      rcond ??= run(check, 'scaledTriangleRcond', packed.block(0, 0, rank, rank));
      // Rounding in R grows with the length of the columns.
      if (rcond > 2 * Math.sqrt(packed.rows) * Number.EPSILON) return solveOnKept(check, factors, b, 0);
      const cause = `it is singular, with reciprocal condition number ${rcond}; ColPivHouseholderQR allows that`;
      throw check.error('ERR_SINGULAR', `expected the columns of a to be independent; ${cause}`);
    });
  }

  /** Factors off the event loop. */
  static async async(a: MatrixLike, options?: AsyncOptions): Promise<HouseholderQR> {
    return new HouseholderQR(await factorAsync(a, options));
  }

  static {
    guardStatics('HouseholderQR', HouseholderQR);
  }
}
