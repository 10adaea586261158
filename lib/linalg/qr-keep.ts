import type { Check } from '../checks/check.js';
import type { MatrixLike } from '../matrix/matrix.js';
import { asSubject } from '../matrix/operands.js';
import { asVector } from '../matrix/vectors.js';
import { type Heavy, heavy, plan } from '../native/heavy.js';
import { RANK_TOLERANCE } from './qr.js';

/** The options of `qrKeep`. */
export interface QRKeepOptions {
  /**
   * The tolerance, 1e-7 by default. It is relative to the longest column with 'norm', and to each column's own length
   * with 'order'.
   */
  tol?: number | undefined;
  /**
   * 'norm' (the default) takes the longest remaining column at each step, without scaling the columns, as Eigen does.
   * 'order' takes the columns from left to right, and keeps those that R keeps.
   */
  pivot?: 'norm' | 'order' | undefined;
  /**
   * The indices of columns that must be kept. If they are linearly dependent, the call throws `ERR_VALUE`. With this
   * option the result is sorted.
   */
  keep?: ArrayLike<number> | undefined;
  /**
   * How `keep` is enforced. 'project' (the default) always keeps those columns. 'reorder' only moves them to the front,
   * and throws `ERR_VALUE` if one of them is then not chosen.
   */
  strategy?: 'project' | 'reorder' | undefined;
}

function asColumnIndices(check: Check, value: unknown, cols: number): Int32Array {
  return Int32Array.from(asVector(check, 'keep', value), (index, k) => check.index(`keep[${k}]`, index, cols));
}

/**
 * Returns the indices of a largest set of linearly independent columns.
 * @example
 * qrKeep([[1, 2, 1], [1, 2, 2], [1, 2, 3]], { pivot: 'order' }); // [0, 2]
 */
export const qrKeep: Heavy<[x: MatrixLike], QRKeepOptions, Int32Array> = heavy(
  { name: 'qrKeep', operands: ['x'], options: ['tol', 'pivot', 'keep', 'strategy'] },
  ({ check, options }, input) => {
    const x = asSubject(check, input);
    const tol = check.tolerance('tol', options.tol) ?? RANK_TOLERANCE;
    const pivot = check.choice('pivot', options.pivot, ['norm', 'order']) ?? 'norm';
    const strategy = check.choice('strategy', options.strategy, ['project', 'reorder']) ?? 'project';
    const keep = options.keep === undefined ? undefined : asColumnIndices(check, options.keep, x.cols);
    const kept = new Int32Array(x.cols);
    return plan('independentColumns', [x, tol, pivot, keep ?? new Int32Array(), strategy, kept], (count) =>
      keep === undefined ? kept.slice(0, count) : kept.slice(0, count).sort(),
    );
  },
);
