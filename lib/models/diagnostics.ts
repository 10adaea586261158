import type { Check } from '../checks/check.js';
import type { Matrix } from '../matrix/matrix.js';
import { allocate } from '../matrix/storage.js';
import { run } from '../native/call.js';
import { tabulate } from './rows.js';

/** A fit's rows, as the weighted least-squares problem that it ended on. For a linear model the residuals are alike. */
export interface WeightedRows {
  readonly weights: Float64Array | undefined;
  readonly deviance: Float64Array;
  readonly pearson: Float64Array;
  /** Each row's share of the gradient: its weight times its working residual. */
  readonly scores: Float64Array;
}

/** A leverage this near 1 is 1 but for rounding: the row is fitted exactly, whatever its response. */
const NEARLY_ONE = 1 - 1e-11;

/** Where one row is all of the deviance but this share, what the others hold cannot be found by subtraction. */
const LOST_IN_ROUNDING = 1e-12;

export function rowLengths(check: Check, x: Matrix, root: Matrix): Float64Array {
  const lengths = allocate(check, x.rows, 1);
  run(check, 'rowLengths', x, root, lengths);
  return lengths;
}

/** Measures of each row's influence. They are NaN for a row that has no weight, or a leverage of 1. */
export class Diagnostics {
  readonly leverage: Float64Array;
  readonly #rows: WeightedRows;
  readonly #rank: number;
  readonly #sigma: number;

  /** @param sigma The root of the dispersion. */
  constructor(check: Check, x: Matrix, root: Matrix, rows: WeightedRows, sigma: number) {
    const lengths = rowLengths(check, x, root);
    this.leverage = tabulate(x.rows, (i) => {
      const leverage = (rows.weights?.[i] ?? 1) * lengths[i] ** 2;
      return leverage > NEARLY_ONE ? 1 : leverage;
    });
    this.#rows = rows;
    this.#rank = root.cols;
    this.#sigma = sigma;
  }

  #measure(f: (i: number, leverage: number) => number): Float64Array {
    const { weights } = this.#rows;
    return tabulate(this.leverage.length, (i) => {
      const value = weights?.[i] === 0 ? Number.NaN : f(i, this.leverage[i]);
      return this.leverage[i] < 1 && Number.isFinite(value) ? value : Number.NaN;
    });
  }

  standardised(kind: 'deviance' | 'pearson'): Float64Array {
    const residuals = this.#rows[kind];
    return this.#measure((i, leverage) => residuals[i] / (this.#sigma * Math.sqrt(1 - leverage)));
  }

  cooksDistances(): Float64Array {
    const { pearson } = this.#rows;
    return this.#measure((i, leverage) => ((pearson[i] / this.#sigma / (1 - leverage)) ** 2 * leverage) / this.#rank);
  }

  /**
   * Williams's (1987) approximation to the change in deviance without each row, which is exact for a linear model.
   * @param dfResidual Absent where the dispersion is known, and so not estimated again without the row.
   */
  studentised(dfResidual: number | undefined): Float64Array {
    const { deviance, pearson } = this.#rows;
    const sigma = this.#sigma;
    const total = deviance.reduce((sum, residual) => sum + (residual / sigma) ** 2, 0);
    return this.#measure((i, leverage) => {
      const squared = (deviance[i] / sigma) ** 2;
      const change = squared + (leverage * (pearson[i] / sigma) ** 2) / (1 - leverage);
      if (dfResidual === undefined) return Math.sign(deviance[i]) * Math.sqrt(change);
      const others = total - squared / (1 - leverage);
      if (dfResidual < 2 || others < LOST_IN_ROUNDING * total) return Number.NaN;
      return Math.sign(deviance[i]) * Math.sqrt((change * (dfResidual - 1)) / others);
    });
  }
}
