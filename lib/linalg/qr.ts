import { Check } from '../checks/check.js';
import { refusingExtra } from '../checks/extra-arguments.js';
import { allocateQr, applyQ, formQ, formR, type QrFactors, solveOnKept } from '../decompositions/qr-factors.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { type Apply, applying } from '../matrix/matrix.js';
import { asSubject } from '../matrix/operands.js';
import { type Heavy, heavy, plan } from '../native/heavy.js';

/** R's tolerance for a column that depends on others. Must equal kRankTolerance in native/core/genetics/scan.h. */
export const RANK_TOLERANCE = 1e-7;

/** What `qr` gives: x[, pivot] = Q R. */
export interface QRResult {
  /** How many columns were kept. */
  readonly rank: number;
  /** The columns that were kept, in their order, and then the others. */
  readonly pivot: Int32Array;
  /** As `qr.Q`: rows × min(rows, cols). */
  Q(): Matrix;
  /** As `qr.R`: min(rows, cols) × cols. */
  R(): Matrix;
  /** As `qr.coef`. A dependent column's coefficient is NaN. */
  coef: Apply;
  /** As `qr.fitted`. */
  fitted: Apply;
  /** As `qr.resid`. */
  resid: Apply;
}

/** Projects b off the columns of Q from `first` to `end`. */
function projectOff(check: Check, factors: QrFactors, b: Matrix, first: number, end: number): Matrix {
  applyQ(check, factors, b, 'Qt');
  for (let j = 0; j < b.cols; j++) b.data.fill(0, j * b.rows + first, j * b.rows + end);
  return applyQ(check, factors, b, 'Q');
}

function resultOf(factors: QrFactors): QRResult {
  const { rank, order } = factors;
  const { rows } = factors.packed;
  return {
    rank,
    pivot: order.slice(),
    Q: refusingExtra('qr.Q', () => formQ(new Check('qr.Q'), factors, false)),
    R: refusingExtra('qr.R', () => formR(new Check('qr.R'), factors)),
    coef: applying('qr.coef', rows, (check, b) => solveOnKept(check, factors, b, Number.NaN), 'x'),
    fitted: applying('qr.fitted', rows, (check, b) => projectOff(check, factors, b, rank, rows), 'x'),
    resid: applying('qr.resid', rows, (check, b) => projectOff(check, factors, b, 0, rank), 'x'),
  };
}

/**
 * The QR decomposition, as R's `qr` computes it by default. It takes the columns from left to right. A column is moved
 * to the end if less than `tol` (1e-7) of its length remains after the earlier columns are projected out.
 * @example
 * qr([[1, 2, 1], [1, 2, 2], [1, 2, 3]]).pivot; // [0, 2, 1]
 */
export const qr: Heavy<[x: MatrixLike], { tol?: number | undefined }, QRResult> = heavy(
  { name: 'qr', operands: ['x'], options: ['tol'] },
  ({ check, options }, input) => {
    const x = asSubject(check, input);
    const tol = check.tolerance('tol', options.tol) ?? RANK_TOLERANCE;
    const { packed, taus, order } = allocateQr(check, x);
    return plan('orderedQr', [x, tol, packed, taus, order], (rank) => resultOf({ packed, taus, order, rank }));
  },
);
