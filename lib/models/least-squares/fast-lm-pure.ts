import { RANK_TOLERANCE } from '../../linalg/qr.js';
import type { MatrixLike } from '../../matrix/matrix.js';
import { asSubject } from '../../matrix/operands.js';
import { allocate, unfilledLayout } from '../../matrix/storage.js';
import { asVectorAlong, type VectorLike } from '../../matrix/vectors.js';
import { type Heavy, heavy, plan } from '../../native/heavy.js';
import { checkMethod, type LmMethod } from './method.js';

/** The options of `fastLmPure`. */
export interface LeastSquaresOptions {
  /** How to solve the problem. The default is 0, the pivoted QR decomposition. */
  method?: LmMethod | undefined;
  /** One weight for each row. None may be negative. */
  weights?: VectorLike | undefined;
  /**
   * A column counts as dependent if less than this fraction of its length remains after the other columns are projected
   * out; 1e-7 by default.
   */
  tol?: number | undefined;
}

/** What `fastLmPure` gives. */
export interface LeastSquaresFit {
  /**
   * The estimates. Where columns are linearly dependent, 'colpiv-qr' and 'ordered-qr' give NaN for those that they
   * drop, 'svd' and 'eigen' give the minimum-norm solution, and the other methods throw `ERR_SINGULAR`.
   */
  readonly coefficients: Float64Array;
  /** The coefficients' standard errors. */
  readonly se: Float64Array;
  /** The number of independent columns. */
  readonly rank: number;
  /** The number of rows with a positive weight, minus the rank. */
  readonly dfResidual: number;
  /** y − fitted, unweighted. */
  readonly residuals: Float64Array;
  /** x times the coefficients, for every row. */
  readonly fittedValues: Float64Array;
  /** The residual standard error; NaN where `dfResidual` is 0. */
  readonly s: number;
}

/**
 * Least squares of `y` on the columns of `x`, as RcppEigen's `fastLmPure`. No intercept is added. A column's units have
 * no bearing on whether it counts as dependent.
 * @throws `ERR_NOT_FINITE` for a missing or infinite value, naming its place.
 * @example
 * fastLmPure([[1, 1], [1, 2], [1, 3]], [3, 5, 7]).coefficients; // about [1, 2]
 */
export const fastLmPure: Heavy<[x: MatrixLike, y: VectorLike], LeastSquaresOptions, LeastSquaresFit> = heavy(
  { name: 'fastLmPure', operands: ['x', 'y'], options: ['method', 'weights', 'tol'] },
  ({ check, options }, design, response) => {
    const method = checkMethod(check, options.method) ?? 'colpiv-qr';
    const tol = check.tolerance('tol', options.tol) ?? RANK_TOLERANCE;
    const x = asSubject(check, design);
    const y = asVectorAlong(check, 'y', response, x.rows, 'row');
    const weights =
      options.weights === undefined ? undefined : asVectorAlong(check, 'weights', options.weights, x.rows, 'row');
    const [coefficients, se] = [x.cols, x.cols].map((length) => allocate(check, length, 1));
    const [fittedValues, residuals] = [x.rows, x.rows].map((length) => unfilledLayout(check, length, 1).data);
    return plan(
      'fitLeastSquares',
      [x, y, weights, method, tol, coefficients, se, fittedValues, residuals],
      ({ rank, dfResidual, s }) => ({ coefficients, se, rank, dfResidual, residuals, fittedValues, s }),
    );
  },
);
